// `node --import caribou/register app.js` compiles the application's ES modules as they load, and
// lets them be TypeScript and import template files.

import { hasTypeScriptHook, teachNode } from '../hooks/teach-node.ts';
import { PART_LOADER } from '../views/template-file.ts';

if (!hasTypeScriptHook()) teachNode('script-hooks');
teachNode('style-hooks');
teachNode('hooks', import.meta.url);

Reflect.set(globalThis, PART_LOADER, 'node');
