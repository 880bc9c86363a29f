import nodeModule, { createRequire } from 'node:module';
import { fileURLToPath } from 'node:url';

// Before these versions, `registerHooks` is missing or breaks CommonJS (nodejs/node#57327).
const MENDED_IN: Record<number, number> = { 22: 22_003, 24: 11_001, 25: 1_000 };
const [major = 0, minor = 0, patch = 0] = process.versions.node.split('.').map(Number);
const isMended = major > 25 || minor * 1000 + patch >= (MENDED_IN[major] ?? Infinity);

const require = createRequire(import.meta.url);
const taught = new Set<string>();

/** Whether a tool such as tsx loads TypeScript, or is about to. */
export function hasTypeScriptHook(): boolean {
  const flags = [...process.execArgv, process.env.NODE_OPTIONS].join(' ');
  return /(?:^|[ =]|node_modules[/\\])tsx(?:$|[ /\\])/.test(flags) || '.ts' in require.extensions;
}

/** Adds hooks to Node, once. They are named by their file, so that a thread of their own can load them. */
export function teachNode(name: string, base: string = import.meta.url): void {
  // Bun has no such hooks, and Jest's `require` is a stand-in that knows no endings.
  if (taught.has(name) || process.versions.bun || !('.js' in require.extensions)) return;
  taught.add(name);
  const url = new URL(`${name}.js`, base);
  const { registerHooks } = nodeModule as { registerHooks?: (hooks: object) => void };
  if (registerHooks && isMended) registerHooks(require(fileURLToPath(url)));
  else nodeModule.register(url);
  // Translated code has other lines and columns than its source.
  process.setSourceMapsEnabled(true);
}
