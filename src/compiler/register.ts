// `node --import caribou/register app.js` compiles the application's ES modules as they load.
import nodeModule from 'node:module';

const { registerHooks } = nodeModule as { registerHooks?: (hooks: object) => void };
if (registerHooks) registerHooks(await import('./hooks.ts'));
else nodeModule.register('./hooks.js', import.meta.url);

// Compiled code has other columns than its source.
process.setSourceMapsEnabled(true);
