import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { caribou } from 'caribou/koa';
import { loadViews } from 'caribou/views';
import Koa from 'koa';
import { expect, test, vi } from 'vitest';
import { folderWith, writeFiles } from '../support/files.js';
import { send } from '../support/http.js';
import { serve } from './serve.js';

const filesOf = (name) => ({ [`${name}/bou`]: '', [`${name}/page.bou`]: `p('${name}')` });

async function besideAnotherEngine(views) {
  const app = new Koa()
    .use((context, next) => {
      context.render = (name) => {
        context.body = `other ${name}`;
      };
      return next();
    })
    .use(caribou(views))
    .use((context) => context.render(context.path.slice(1)));
  const origin = await serve(app);
  return async (name) => (await send(`${origin}/${name}`)).text;
}

test('a name changes engine when its view is added or deleted', async () => {
  const root = folderWith(filesOf('one'));
  const get = await besideAnotherEngine(await loadViews({ root, autoReload: true }));
  expect([await get('one'), await get('two')]).toEqual(['<p>one</p>', 'other two']);
  rmSync(join(root, 'one'), { recursive: true });
  expect(await get('one')).toBe('other one');
  writeFiles(root, filesOf('two'));
  expect(await get('two')).toBe('<p>two</p>');
});

test("another engine's names are told without listing the views", async () => {
  const root = folderWith({ ...filesOf('layouts/main'), ...filesOf('_own') });
  const views = await loadViews({ root });
  const names = vi.spyOn(views, 'names');
  const get = await besideAnotherEngine(views);
  for (const name of ['old', 'layouts/main', '_own', 'constructor'])
    expect(await get(name)).toBe(`other ${name}`);
  expect(names).not.toHaveBeenCalled();
});

test('a wrapper of the views needs only their public methods', async () => {
  const views = await loadViews({ root: folderWith(filesOf('one')) });
  const get = await besideAnotherEngine({
    block: (...args) => views.block(...args),
    names: () => views.names(),
  });
  expect([await get('one'), await get('two')]).toEqual(['<p>one</p>', 'other two']);
});
