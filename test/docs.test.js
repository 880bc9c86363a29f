// Runs the examples in the manuals. Each page is one project, and its code blocks are read in order:
// - one whose first line is a comment with a path is saved as that file;
// - any other `ts`, `tsx` or `js` block is type-checked and run;
// - an `sh` block is run, unless it is marked `sh install`;
// - an `html` or `text` block after something that ran is what that must print.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { text as readAll } from 'node:stream/consumers';
import { transformSync } from 'oxc-transform';
import { expect, test } from 'vitest';
import { projectWith, ROOT, writeFiles } from './support/files.js';
import { freePort } from './support/http.js';
import { typeErrors } from './support/types.js';

const inFolder = (folder) =>
  readdirSync(join(ROOT, folder)).flatMap((name) =>
    name.endsWith('.md') ? join(folder, name) : [],
  );
const PAGES = ['.', 'docs', 'varys', 'varys/docs'].flatMap(inFolder);
const PACKAGES = [
  'express',
  'esbuild',
  'html-to-text',
  'typescript',
  'varys',
  'zod',
  '@types/html-to-text',
  '@types/node',
];
const SHELL = `set -e
npx() { "$@"; }
caribou() { node '${ROOT}/dist/cli/main.js' "$@"; }
varys() { node '${ROOT}/varys/dist/main.js' "$@"; }
tsc() { '${ROOT}/node_modules/.bin/tsc' "$@"; }
tsx() { '${ROOT}/node_modules/.bin/tsx' "$@"; }
curl() { command curl -s --noproxy '*' --retry 9 --retry-delay 1 --retry-connrefused "$@"; }
trap 'status=$?; trap "" TERM; kill 0; exit $status' EXIT
`;

function blocksOf(page, port = 3000) {
  const text = readFileSync(join(ROOT, page), 'utf8').replaceAll('3000', port);
  return [...text.matchAll(/^```(.*)\n([\s\S]*?)^```$/gm)].map(([, language, code]) => ({
    page,
    language,
    code,
    file: /^(?:\/\/|#) (\w[\w./-]*)\n/.exec(code)?.[1],
  }));
}

/** In a process group of its own, which ends with it, servers included. */
async function shell(script, cwd) {
  const child = spawn('bash', ['-c', SHELL + script], {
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

test.each(
  PAGES.filter((page) => blocksOf(page).some(({ language }) => /^(?:tsx?|js|sh)$/.test(language))),
)('the examples in %s work', async (page) => {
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
});

test('every example in TypeScript compiles', async () => {
  const modules = PAGES.flatMap((page) => blocksOf(page)).filter(
    ({ language, file }) => /^tsx?$/.test(language) && (!file || file.endsWith('.ts')),
  );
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
  expect([...(await typeErrors(files, { packages: PACKAGES, options })).values()]).toEqual([]);
});

test('every link leads to a file, and to a heading in it', () => {
  for (const page of PAGES) {
    for (const [link, path, anchor] of readFileSync(join(ROOT, page), 'utf8').matchAll(
      /\]\((?!https?:)([^)#]*)#?([^)]*)\)/g,
    )) {
      const target = join(ROOT, path ? join(dirname(page), path) : page);
      expect(existsSync(target), `${page}: ${link}`).toBe(true);
      if (anchor)
        expect(readFileSync(target, 'utf8').toLowerCase(), `${page}: ${link}`).toContain(
          `# ${anchor.replaceAll('-', ' ')}\n`,
        );
    }
  }
});
