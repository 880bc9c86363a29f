// The version check. Generated code imports an entry that names its format, and package.json leads
// every other format here. It imports the whole namespace, so that no missing name fails first.
import { fail } from '../core/errors.ts';

fail('IMPORT', 'This module was built for another version of Caribou. Build it again.');
