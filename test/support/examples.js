// Runs the examples in a page of Markdown. Each page is one project, and its code blocks are read in order:
// - one whose first line is a comment with a path is saved as that file;
// - any other `ts`, `tsx` or `js` block is type-checked and run;
// - an `sh` block is run, unless it is marked `sh install`;
// - an `html` or `text` block after something that ran is what that must print.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync, realpathSync } from 'node:fs';
import { join } from 'node:path';
import { text as readAll } from 'node:stream/consumers';
import { transformSync } from 'oxc-transform';
import { expect } from 'vitest';
import { projectWith, ROOT, writeFiles } from './files.js';
import { freePort } from './http.js';
import { typeErrors } from './types.js';

export const PACKAGES = [
  '@node-rs/argon2',
  'csrf-sync',
  'express',
  'express-rate-limit',
  'express-session',
  'fastify',
  'esbuild',
  'html-to-text',
  'htmx.org',
  'intl-messageformat',
  'juice',
  'nodemailer',
  'preact',
  'typescript',
  'varys',
  'vite',
  'zod',
  '@types/express',
  '@types/express-session',
  '@types/html-to-text',
  '@types/node',
];
const shellFor = (cwd) => `set -e
npx() { "$@"; }
caribou() { node '${realpathSync(join(cwd, 'node_modules/caribou'))}/dist/cli/main.js' "$@"; }
varys() { node '${ROOT}/varys/dist/main.js' "$@"; }
tsc() { '${ROOT}/node_modules/.bin/tsc' "$@"; }
tsx() { '${ROOT}/node_modules/.bin/tsx' "$@"; }
vite() { '${ROOT}/node_modules/.bin/vite' "$@"; }
curl() { command curl -s --noproxy '*' --retry 9 --retry-delay 1 --retry-connrefused "$@"; }
trap 'status=$?; trap "" TERM; kill 0; exit $status' EXIT
`;

export function blocksOf(page, port = 3000) {
  const text = readFileSync(join(ROOT, page), 'utf8').replaceAll('3000', port);
  return [...text.matchAll(/^```(.*)\n([\s\S]*?)^```$/gm)].map(([, language, code]) => ({
    page,
    language,
    code,
    file: /^(?:\/\/|#|\/\*|<!--) (\w[\w./-]*)(?: \*\/| -->)?\n/.exec(code)?.[1],
  }));
}

/** In a process group of its own, which ends with it, servers included. */
async function shell(script, cwd) {
  const child = spawn('bash', ['-c', shellFor(cwd) + script], {
    cwd,
    detached: true,
    stdio: ['ignore', 'pipe', 'pipe'],
  });
  const [[status], stdout, stderr] = await Promise.all([
    once(child, 'exit'),
    readAll(child.stdout),
    readAll(child.stderr),
  ]);
  expect(status, `${script}\n${stdout}${stderr}`).toBe(0);
  return stdout;
}

export async function runExamples(page) {
  const cwd = projectWith({}, PACKAGES);
  let printed;
  for (const { language, code, file } of blocksOf(page, await freePort())) {
    if (printed !== undefined && /^(?:html|text)$/.test(language))
      expect(printed.trim()).toBe(code.trim());
    printed = undefined;
    if (file) {
      writeFiles(cwd, { [file]: code });
    } else if (/^(?:tsx?|js)$/.test(language)) {
      writeFiles(cwd, {
        'example.js': transformSync(`example.${language}`, code, {
          jsx: { importSource: 'caribou' },
        }).code,
      });
      printed = await shell('node example.js', cwd);
    } else if (language === 'sh') {
      printed = await shell(code, cwd);
    }
  }
}

export async function typeErrorsIn(pages) {
  const modules = pages
    .flatMap((page) => blocksOf(page))
    .filter(({ language, file }) => /^tsx?$/.test(language) && (!file || file.endsWith('.ts')));
  const files = Object.fromEntries(
    modules.map(({ page, language, code, file }, index) => {
      // The last version of a file keeps its name, so that the page's other files can import it.
      const isLast =
        file && !modules.slice(index + 1).some((each) => each.page === page && each.file === file);
      return [isLast ? `${page}/${file}` : `${index}.${language}`, code];
    }),
  );
  const options = {
    jsx: 'react-jsx',
    jsxImportSource: 'caribou',
    types: ['node'],
    skipLibCheck: true,
  };
  expect(modules.length).toBeGreaterThan(10);
  return [...(await typeErrors(files, { packages: PACKAGES, options })).values()];
}
