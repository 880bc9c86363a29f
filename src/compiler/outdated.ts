// What a module gets that was compiled for another version of Caribou.
import { fail } from '../core/errors.ts';

const outdated: unknown = fail(
  'IMPORT',
  'This module was compiled for another version of Caribou. Build it again.',
);

// The first format imported these by name. Without them it would fail before this could say why.
export {
  outdated as attributeAt,
  outdated as attributeRule,
  outdated as bindValues,
  outdated as contentAt,
  outdated as elementNamed,
  outdated as fixed,
  outdated as fixedAt,
  outdated as openWithAt,
  outdated as out,
  outdated as PRINTED,
  outdated as pieceAt,
  outdated as position,
  outdated as rewind,
  outdated as scratchView,
  outdated as writeResult,
};
