// `node --import caribou/register app.js` compiles the application's ES modules as they load, and
// lets them be TypeScript and import template files.
import { PART_LOADER } from '../views/template-file.ts';
import { hasTypeScriptHook, teachNode } from './teach-node.ts';

if (!hasTypeScriptHook()) teachNode('script-hooks');
teachNode('style-hooks');
teachNode('hooks');

Reflect.set(globalThis, PART_LOADER, 'node');
