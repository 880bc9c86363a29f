// Prints the milliseconds that the engine named on the command line takes to give its first page.
import { join } from 'node:path';
import { BASE_URL } from '../data/site.js';
import { workloads } from '../data/workloads.js';
import { viewsFolder } from '../engines/views-folder.js';

const { page, makeInputs } = workloads.find(({ name }) => name === 'view-large');
const [props] = makeInputs();
const locals = { base: BASE_URL, ...props };

const renderWith = (views) => views.render(page, props, { baseUrl: BASE_URL });

async function fromFiles(compile) {
  const { loadShopViews } = await import('../engines/caribou-views.js');
  return renderWith(await loadShopViews(compile));
}

const firstPage = {
  'caribou-compiled': () => fromFiles(true),
  caribou: () => fromFiles(false),
  'caribou-built': async () => renderWith((await import('../build/views.js')).default),
  async pug() {
    const { default: pug } = await import('pug');
    const file = join(viewsFolder('pug'), `${page}.pug`);
    return pug.compileFile(file, { self: true, compileDebug: false })(locals);
  },
  async eta() {
    const { etaFromFiles } = await import('../engines/eta/from-files.js');
    return etaFromFiles().render(page, locals);
  },
};

const start = performance.now();
const html = await firstPage[process.argv[2]]();
const elapsed = performance.now() - start;
if (!html.endsWith('</html>')) throw new Error(`${process.argv[2]} gave no whole page`);
console.log(elapsed);
