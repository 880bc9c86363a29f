import { render } from 'svelte/server';
import Bars from './Bars.svelte';
import Blog from './Blog.svelte';
import Cards from './Cards.svelte';
import Entries from './Entries.svelte';
import Fortunes from './Fortunes.svelte';
import Inbox from './Inbox.svelte';
import Ledger from './Ledger.svelte';
import Order from './Order.svelte';
import Prose from './Prose.svelte';
import Spiral from './Spiral.svelte';
import Tasks from './Tasks.svelte';
import Team from './Team.svelte';

const page = (component) => (props) => render(component, { props }).body;

export const bars = page(Bars);
export const blog = page(Blog);
export const cards = page(Cards);
export const entries = page(Entries);
export const fortunes = page(Fortunes);
export const inbox = page(Inbox);
export const ledger = page(Ledger);
export const order = page(Order);
export const prose = page(Prose);
export const spiral = page(Spiral);
export const tasks = page(Tasks);
export const team = page(Team);
