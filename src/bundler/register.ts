// `node --import caribou/register app.js` compiles the application's ES modules as they load, and
// lets them import template files.
import nodeModule from 'node:module';
import { PART_LOADER } from '../views/template-file.ts';

// Before these versions, `registerHooks` is missing or breaks CommonJS (nodejs/node#57327).
const MENDED_IN: Record<number, number> = { 22: 22_003, 24: 11_001, 25: 1_000 };
const [major = 0, minor = 0, patch = 0] = process.versions.node.split('.').map(Number);
const isMended = major > 25 || minor * 1000 + patch >= (MENDED_IN[major] ?? Infinity);

const { registerHooks } = nodeModule as { registerHooks?: (hooks: object) => void };
if (registerHooks && isMended) registerHooks(await import('./hooks.ts'));
else nodeModule.register('./hooks.js', import.meta.url);

Reflect.set(globalThis, PART_LOADER, 'node');

// Compiled code has other columns than its source.
process.setSourceMapsEnabled(true);
