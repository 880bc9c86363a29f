import { audit } from 'caribou/audit';
import { expect, test } from 'vitest';
import { view, viewsWith } from '../support/views.js';

test.each([true, false])(
  'a JSX element is placed where it was written (compile: %s)',
  async (compile) => {
    const { views } = await viewsWith(
      view('v', '<div>\n  <p>\n    <img src="a" />\n  </p>\n</div>;'),
      { compile },
    );
    expect(await audit(views.block('v'))).toMatchObject([
      { code: 'UNLABELLED', place: { line: 3, column: 5 } },
    ]);
  },
);
