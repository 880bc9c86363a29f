import { beforeAll, expect, onTestFinished, test } from 'vitest';
import { listen, send } from '../support/http.js';
import { viewsWith } from '../support/views.js';
import { FRAMEWORKS } from './frameworks.js';

const IMPORTS = "import { into, outlet } from 'caribou';";

let views;
beforeAll(async () => {
  const files = {
    'views/layouts/main/bou': '',
    'views/layouts/main/page.bou': `${IMPORTS} title(() => outlet('title', 'Site')); show('inner'); outlet('foot');`,
    'views/book/bou': '',
    'views/book/inner.bou': `${IMPORTS} fragment('count', 1);
      defer(new Promise((done) => setTimeout(done, 20, 'A & B')), (name) => {
        into('title', name, { orHere: true });
        into('foot', () => i(name));
        fragment('rows', () => p());
      });`,
  };
  ({ views } = await viewsWith(files, { layout: 'main' }));
});

test.each(FRAMEWORKS)('%s fills outlets in pages, streams and parts', async (_, makeServer) => {
  let options;
  const answer = () => ({ status: 200, headers: {}, name: 'book', pageOptions: options });
  const { origin, close } = await listen(await makeServer({ views, answer, locals: () => ({}) }));
  onTestFinished(close);
  for (const [given, expected] of [
    [{}, '<title>A &amp; B</title>1<p></p><i>A &amp; B</i>'],
    [{ stream: true }, '<title>Site</title>1A &amp; B<p></p><i>A &amp; B</i>'],
    [{ layout: false }, '1A &amp; B<p></p>'],
    [{ fragment: ['rows', 'count'] }, '1<p></p>'],
  ]) {
    options = given;
    expect((await send(`${origin}/shop/page`)).text).toBe(expected);
  }
});
