export { default as cards } from './cards.pug';
export { default as fortunes } from './fortunes.pug';
export { default as prose } from './prose.pug';
