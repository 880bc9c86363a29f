// Compiles assembly/merge.ts into a module of the core. With --check, fails if that is not current.
import { readFileSync, writeFileSync } from 'node:fs';
import asc from 'assemblyscript/asc';

const SOURCE = new URL('../assembly/merge.ts', import.meta.url);
const TARGET = new URL('../src/core/tape/generated/merge.ts', import.meta.url);

const { error, stderr, binary } = await asc.compileString(readFileSync(SOURCE, 'utf8'), {
  optimizeLevel: 3,
  runtime: 'stub',
  noAssert: true,
  enable: ['simd'],
});
if (error) throw new Error(stderr.toString());

const code = `// Generated from assembly/merge.ts by \`npm run generate\`. Do not edit.
export const MERGE: string =
  '${Buffer.from(binary).toString('base64')}';
`;

if (!process.argv.includes('--check')) {
  writeFileSync(TARGET, code);
} else if (readFileSync(TARGET, 'utf8') !== code) {
  console.error('src/core/tape/generated/merge.ts is stale. Run `npm run generate`.');
  process.exitCode = 1;
}
