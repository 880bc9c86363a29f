import { BASE_URL } from '../../data/site.js';
import { etaFromFiles } from './from-files.js';

const eta = etaFromFiles();
const view = (name) => (props) => eta.render(name, { base: BASE_URL, ...props });

export const signIn = view('signIn');
export const post = view('post');
export const listing = view('listing');
