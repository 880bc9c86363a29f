import * as pages from '../shared/elements.jsx';

export const cards = (data) => pages.cards(data).toString();
export const prose = (data) => pages.prose(data).toString();
export const fortunes = (data) => pages.fortunes(data).toString();
