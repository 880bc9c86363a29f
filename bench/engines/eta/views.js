import { Eta } from 'eta';
import { BASE_URL } from '../../data/site.js';
import { joinMarkupLines } from '../loaders.js';
import { viewsFolder } from '../views-folder.js';

class CompactEta extends Eta {
  constructor(options) {
    super(options);
    const { readFile } = this;
    this.readFile = (path) => joinMarkupLines(readFile.call(this, path));
  }
}

const eta = new CompactEta({ views: viewsFolder('eta'), cache: true });
const view = (name) => (props) => eta.render(name, { base: BASE_URL, ...props });

export const signIn = view('signIn');
export const post = view('post');
export const listing = view('listing');
