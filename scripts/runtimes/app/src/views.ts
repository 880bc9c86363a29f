import { loadViews } from 'caribou/views';

export default await loadViews({ autoReload: process.env.AUTO_RELOAD === 'on' });
