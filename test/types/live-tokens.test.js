import { expect, test } from 'vitest';
import { typeErrors, wrongLines } from '../support/types.js';

const SOURCE = `
import { attr } from 'caribou';
import { a } from 'caribou/html';
attr('class', 'a', 'style', { top: 0 }, 'id', 1);
attr('class', 'a', ...['id', 'b'].slice());
a((attrs) => { attrs.$tokens.rel.me = true; attrs.$tokens.style.top = 0; attrs.rel = 'x'; });
attr('class', 'a', 'style'); // wrong
attr('class', 'a', 1, 'b'); // wrong
a((attrs) => { attrs.$tokens.rel.me = 'yes'; }); // wrong
a((attrs) => { attrs.$tokens.style.top = true; }); // wrong
`;

test('pairs and live tokens are typed', async () => {
  const errors = await typeErrors(
    { 'use.ts': SOURCE },
    { options: { noUncheckedIndexedAccess: true } },
  );
  expect([...errors.keys()], [...errors.values()].join('\n')).toEqual(wrongLines('use.ts', SOURCE));
});
