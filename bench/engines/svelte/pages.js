import { render } from 'svelte/server';
import Cards from './Cards.svelte';
import Fortunes from './Fortunes.svelte';
import Prose from './Prose.svelte';

export const cards = (props) => render(Cards, { props }).body;
export const prose = (props) => render(Prose, { props }).body;
export const fortunes = (props) => render(Fortunes, { props }).body;
