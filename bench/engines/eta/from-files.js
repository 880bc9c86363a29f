import { Eta } from 'eta';
import { joinMarkupLines } from '../loaders.js';
import { viewsFolder } from '../views-folder.js';

/** Eta on the folder of views, reading them without their indentation. */
export function etaFromFiles() {
  const eta = new Eta({ views: viewsFolder('eta'), cache: true });
  const readFile = eta.readFile.bind(eta);
  eta.readFile = (path) => joinMarkupLines(readFile(path));
  return eta;
}
