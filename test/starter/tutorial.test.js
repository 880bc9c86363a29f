// Follows docs/tutorial.md as a reader does. Beyond the blocks that support/examples.js describes:
// - `sh server` runs until the next one, and `sh fails` must fail;
// - a `diff` is applied to the file in its first line;
// - what a block shows as printed may be a part of it.
import { mkdirSync, readFileSync, symlinkSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { MAIN } from '../cli/caribou.js';
import { blocksOf } from '../support/examples.js';
import { folderWith, writeFiles } from '../support/files.js';
import { freePort, send } from '../support/http.js';
import { QUIET_NPM, startSite } from '../support/packed.js';
import { run } from '../support/process.js';

function patched(text, diff) {
  const lines = diff.trimEnd().split('\n').slice(1);
  const without = (sign) =>
    lines.flatMap((line) => (line[0] === sign ? [] : line.slice(1))).join('\n');
  expect(text).toContain(without('+'));
  return text.replace(without('+'), () => without('-'));
}

/** Stands in for the clone, so that the site is made beside a folder of the test's own. */
function folderWithCommand() {
  const folder = join(folderWith({ 'clone/package.json': '{}' }), 'clone');
  mkdirSync(join(folder, 'node_modules/.bin'), { recursive: true });
  symlinkSync(MAIN, join(folder, 'node_modules/.bin/caribou'));
  return folder;
}

test('the tutorial leads from a new site to one in production', async () => {
  const port = await freePort();
  const env = { ...QUIET_NPM, no_proxy: '127.0.0.1' };
  let cwd = folderWithCommand();
  let server;
  let printed;
  onTestFinished(() => server?.stop());
  for (const { language, code, file } of blocksOf('docs/tutorial.md', port)) {
    if (file) {
      const old = language === 'diff' && readFileSync(join(cwd, file), 'utf8');
      writeFiles(cwd, { [file]: old ? patched(old, code) : code });
    } else if (language === 'sh server') {
      if (server) {
        const body = 'name=Ada&message=Hi&email=nobody';
        const headers = { 'content-type': 'application/x-www-form-urlencoded' };
        const refused = await send(`${server.origin}/guestbook`, { method: 'POST', body, headers });
        expect(refused.text).toMatch(/href="\/walks".*value="nobody".*Enter an e-mail address/);
        expect((await send(server.origin)).text).toContain('Walks <em>&amp; hikes</em>');
        expect(server.printed()).not.toContain('Warning');
        await server.stop();
      }
      server = await startSite(code, cwd, port);
      expect((await send(server.origin)).status).toBe(200);
    } else if (language === 'sh' || language === 'sh fails') {
      const { status, stdout, stderr } = await run('bash', ['-ec', code], { cwd, env });
      printed = stdout + stderr;
      expect(status !== 0, code + printed).toBe(language === 'sh fails');
      cwd = resolve(cwd, /^cd (.*)/m.exec(code)?.[1] ?? '.');
    } else if (language !== 'sh install') {
      expect(printed).toContain(code.trim());
    }
  }
  expect(printed).toContain('<title>Walks</title>');
}, 400_000);
