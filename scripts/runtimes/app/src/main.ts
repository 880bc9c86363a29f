import { observe } from './observe.js';
import { page } from './page.ts';

export const done = observe(page);
