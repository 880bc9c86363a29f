import { join } from 'node:path';
import { inspect } from 'node:util';
import { render, renderAsync } from 'caribou';
import { loadTemplates, loadViews } from 'caribou/views';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { rejected } from '../support/errors.js';
import { projectWith } from '../support/files.js';
import { compile, view } from '../support/views.js';

const folder = projectWith({
  ...view('thrown', 'p(props.no.such); // PRIVATE'),
  ...view('late', 'defer(Promise.resolve(), () => p(props.no.such)); // PRIVATE'),
  ...view('syntax', "p('PRIVATE' 1);"),
  'config.yml': 'views: |PRIVATE\n',
  'config.json': '{ "views": PRIVATE }',
});
const root = join(folder, 'views');
const load = (dev) => loadViews({ root, compile, dev, autoReload: true });

const WAYS = {
  'a render': async (dev) => (await load(dev)).render('thrown'),
  'a block': async (dev) => render((await load(dev)).block('thrown')),
  'a wait in a block': async (dev) => renderAsync((await load(dev)).block('late')),
  'a stream': async (dev) =>
    new Response(await (await load(dev)).render('late', {}, { stream: true })).text(),
  'a reload': async (dev) => (await load(dev)).render('syntax'),
  'a reload for a block': async (dev) => (await load(dev)).block('syntax'),
  'the start': (dev) => loadViews({ root, compile, dev }),
  'a config in YAML': (dev) => loadViews({ config: join(folder, 'config.yml'), dev }),
  'a config in JSON': (dev) => loadViews({ config: join(folder, 'config.json'), dev }),
};

afterEach(() => vi.unstubAllEnvs());

describe.each([
  [undefined, undefined, false],
  ['', undefined, false],
  ['test', undefined, false],
  ['staging', undefined, false],
  ['production', undefined, false],
  ['development', false, false],
  ['development', undefined, true],
  [undefined, true, true],
])(
  'with NODE_ENV %j and dev %j, whether an error holds source is %j',
  (environment, dev, holds) => {
    test.each(Object.keys(WAYS))('%s', async (way) => {
      vi.stubEnv('NODE_ENV', environment);
      const error = await rejected(WAYS[way](dev));
      for (const text of [
        error.message,
        error.stack,
        inspect(error, { showHidden: true, depth: 9 }),
      ]) {
        expect(text).toMatch(/(?:page\.bou|config\.\w+):1:\d/);
        expect(text.includes('PRIVATE'), text).toBe(holds);
      }
    });
  },
);

test('dev holds for its own views alone, though others share their files', async () => {
  const [shown, hidden] = [await load(true), await load()];
  for (const name of ['thrown', 'late', 'syntax']) {
    expect((await rejected(shown.render(name))).stack.split('PRIVATE')).toHaveLength(2);
    expect((await rejected(hidden.render(name))).stack).not.toContain('PRIVATE');
  }
});

test('a wrong option is refused', async () => {
  await expect(load('false')).rejects.toThrow('dev must be true or false');
  await expect(loadTemplates(root, { compiel: false })).rejects.toThrow('Did you mean compile?');
});
