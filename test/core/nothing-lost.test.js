import { CaribouError, print, render, trusted } from 'caribou';
import { b, div } from 'caribou/html';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { PROPERTY_RUNS } from '../support/hostile.js';

// Each shape is a function that, given a source of new words, makes a value and may print.
const { shape } = fc.letrec((tie) => {
  const several = fc.array(tie('shape'), { maxLength: 3 });
  const valuesOf = (shapes, word) => shapes.map((each) => each(word));
  return {
    shape: fc.oneof(
      { maxDepth: 4 },
      fc.constantFrom(
        (word) => word(),
        (word) => trusted(word()),
        (word) => b(word()),
        (word) => void print(word()),
        () => null,
      ),
      several.map((shapes) => (word) => valuesOf(shapes, word)),
      several.map((shapes) => (word) => () => valuesOf(shapes, word)),
      several.map((shapes) => (word) => div(...valuesOf(shapes, word))),
      several.map((shapes) => (word) => div(() => valuesOf(shapes, word))),
      several.map((shapes) => (word) => div`${word()} ${valuesOf(shapes, word)}`),
      several.map((shapes) => (word) => valuesOf(shapes, word).values()),
      // The words are taken at once, so that they are missed if the block or generator never runs.
      fc.constant((word) =>
        (
          (text) => () =>
            text
        )(word()),
      ),
      fc.constant((word) =>
        (function* (text) {
          yield text;
        })(word()),
      ),
    ),
  };
});

test('every piece of text in a block is printed once, or the block is refused', () => {
  const outcomes = { printed: 0, refused: 0 };
  fc.assert(
    fc.property(fc.array(shape, { maxLength: 3 }), (shapes) => {
      const words = [];
      const word = () => `w${words.push(`w${words.length + 1};`)};`;
      let html;
      try {
        html = render(() => div(() => shapes.map((each) => each(word))));
      } catch (error) {
        expect(error).toBeInstanceOf(CaribouError);
        outcomes.refused++;
        return;
      }
      expect((html.match(/w\d+;/g) ?? []).sort()).toEqual(words.sort());
      outcomes.printed++;
    }),
    { ...PROPERTY_RUNS, numRuns: 3000 },
  );
  expect(Math.min(outcomes.printed, outcomes.refused)).toBeGreaterThan(500);
});
