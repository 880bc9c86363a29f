// For a host that cannot load TypeScript.
import * as basket from 'basket';
import { loadViews } from 'caribou/views';
import { observe } from './observe.js';
import { propsFrom } from './props.js';
import * as theme from './theme.js';

const views = await loadViews({ autoReload: process.env.AUTO_RELOAD === 'on' });
await observe(() => views.render('index', propsFrom([theme, basket])));
