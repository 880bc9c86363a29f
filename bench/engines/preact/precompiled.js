import { renderToString } from 'preact-render-to-string';
import * as pages from '../shared/precompiled.js';

export const cards = (data) => renderToString(pages.cards(data));
export const prose = (data) => renderToString(pages.prose(data));
export const fortunes = (data) => renderToString(pages.fortunes(data));
