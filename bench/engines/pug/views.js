import { BASE_URL } from '../../data/site.js';
import listingPage from './views/listing.pug';
import postPage from './views/post.pug';
import signInPage from './views/signIn.pug';

const withLocals = (page) => (props) => page({ base: BASE_URL, ...props });

export const signIn = withLocals(signInPage);
export const post = withLocals(postPage);
export const listing = withLocals(listingPage);
