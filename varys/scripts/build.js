// Bundles Varys. One file loads several times faster than hundreds, and every command pays for that.
import { readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { build } from 'esbuild';

const root = resolve(import.meta.dirname, '..');
const outdir = join(root, 'dist');

rmSync(outdir, { recursive: true, force: true });
const bundle = (entryPoints) =>
  build({
    absWorkingDir: root,
    entryPoints,
    outdir,
    bundle: true,
    splitting: true,
    format: 'esm',
    platform: 'node',
    target: 'node20',
    minifyWhitespace: true,
    minifySyntax: true,
    lineLimit: 160,
    metafile: true,
    loader: { '.css': 'text' },
    external: ['@photostructure/sqlite', 'oxc-transform', 'pg'],
    // Bundled CommonJS packages require Node's own modules.
    banner: {
      js: "import { createRequire as $createRequire } from 'node:module'; const require = $createRequire(import.meta.url);",
    },
    logLevel: 'warning',
  });

// Apart, because users' checks need all of Zod and the commands only the part that they call.
const bundles = await Promise.all([
  bundle({ main: 'src/cli/main.ts' }),
  bundle({
    index: 'src/index.ts',
    worker: 'src/checks/sandbox/worker.ts',
    hooks: 'src/checks/sandbox/hooks.ts',
  }),
]);

// Bundled packages keep their licences.
const packages = bundles
  .flatMap(({ metafile }) => Object.keys(metafile.inputs))
  .flatMap((file) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(file) ?? []);
const notices = [...new Set(packages)].sort().map((folder) => {
  const path = join(root, folder);
  const { name, version, license } = JSON.parse(readFileSync(join(path, 'package.json'), 'utf8'));
  const file = readdirSync(path).find((each) => /^licen[cs]e/i.test(each));
  return `${name} ${version}\n\n${file ? readFileSync(join(path, file), 'utf8') : license}`;
});
writeFileSync(join(outdir, 'NOTICES.txt'), notices.join(`\n${'-'.repeat(80)}\n`));
