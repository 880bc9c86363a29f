// Finds the holes of javascript`…` that stand where no value may.
import { describeMisplaced, misplacedKind } from '../../tags/script-misplaced.ts';
import { asTyped, placesBetween } from '../../tags/script-places.ts';
import { type Finding, findingAt } from './finding.ts';
import { namesIn, type ParsedFile } from './names.ts';

export function misplacedHoles(file: ParsedFile): Finding[] {
  const names = namesIn(file);
  return names.nodes.flatMap((node) => {
    if (node.type !== 'TaggedTemplateExpression') return [];
    if (names.exportOf(node.tag)?.name !== 'javascript') return [];
    const pieces = node.quasi.quasis.map(({ value }) => asTyped(value.raw));
    const places = placesBetween(pieces);
    return node.quasi.expressions.flatMap((hole, index) => {
      const place = places[index];
      const kind = place && misplacedKind(place, hole.type === 'ObjectExpression');
      if (!kind) return [];
      return findingAt(file.source, hole, 'MISPLACED_HOLE', describeMisplaced(kind, pieces, index));
    });
  });
}
