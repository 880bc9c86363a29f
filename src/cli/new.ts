import { lstatSync, readdirSync, readFileSync } from 'node:fs';
import { basename, join, relative, resolve } from 'node:path';
import { fail } from '../core/errors.ts';
import { listFolders, statOf } from '../files/scan.ts';
import { writeOutput } from './io.ts';
import { OWN_FOLDER, packCaribou } from './new/pack.ts';

/** In the starter, these would be dropped or obeyed by npm and git under their real names. */
const MANIFEST = '_package.json';
const IGNORED = /_(\w+ignore)$/;

/** The layers between the common one and a framework's own. Hono has its own guard against other sites. */
const BELOW: Record<string, readonly string[]> = {
  express: ['cross-site'],
  fastify: ['cross-site'],
  workers: ['hono'],
};

/** What git and file managers leave in a folder that looks empty. */
const UNSEEN = /^(?:\.git|\.DS_Store|\._.*|\.directory|Thumbs\.db|desktop\.ini)$/i;

function requireEmpty(folder: string): void {
  if (!lstatSync(folder, { throwIfNoEntry: false })) return;
  const isFolder = statOf(folder)?.isDirectory();
  if (isFolder && readdirSync(folder).every((name) => UNSEEN.test(name))) return;
  const problem = isFolder ? 'is not empty' : 'is not a folder';
  fail('INVALID_OPTION', `${folder} ${problem}, so nothing was written. Name a new folder.`);
}

/** npm wants a name in lower case, which differs from those of the site's dependencies. Cloudflare wants a short one. */
function packageName(folder: string, taken: object): string {
  const words = basename(folder)
    .toLowerCase()
    .match(/[a-z\d]+/g) ?? ['site'];
  const name = words.join('-').slice(0, 63).replace(/-$/, '');
  return Object.hasOwn(taken, name) ? `${name}-site` : name;
}

function manifestOf(layers: readonly string[], folder: string, caribou: string): { name: string } {
  const files = layers.map((layer) => join(layer, MANIFEST)).filter(statOf);
  const all = files.map((file) => JSON.parse(readFileSync(file, 'utf8')));
  const joined = (key: string, more = {}): object =>
    Object.fromEntries(Object.entries(Object.assign(more, ...all.map((each) => each[key]))).sort());
  const dependencies = joined('dependencies');
  const devDependencies = joined('devDependencies', { caribou });
  const scripts = Object.assign({}, ...all.map((each) => each.scripts));
  const name = packageName(folder, { ...dependencies, ...devDependencies });
  return { name, ...all[0], scripts, dependencies, devDependencies };
}

/** A later layer's file replaces an earlier one's, but what they ignore adds up. */
function filesOf(layers: readonly string[]): Map<string, string> {
  const texts = new Map<string, string>();
  for (const [given, file] of listFolders(layers).flatMap(({ files }) => [...files])) {
    const name = given.replace(IGNORED, '.$1');
    const earlier = (name !== given && texts.get(name)) || '';
    if (name !== MANIFEST) texts.set(name, earlier + readFileSync(file, 'utf8'));
  }
  return texts;
}

function changeTo(folder: string): string {
  const path = relative('.', folder).replace(/^-/, './-');
  const quoted = /^[\w./\\-]*$/.test(path) ? path : `'${path.replaceAll("'", `'\\''`)}'`;
  return path && `  cd ${quoted}\n`;
}

export function newCommand(given: string, { framework }: { framework: string }): void {
  const folder = resolve(given);
  requireEmpty(folder);
  const tarball = packCaribou();
  const names = ['common', ...(BELOW[framework] ?? []), framework];
  const layers = names.map((name) => join(OWN_FOLDER, 'starter', name));
  const manifest = manifestOf(layers, folder, `file:vendor/${tarball.name}`);
  for (const [name, text] of filesOf(layers)) {
    // Deploying replaces any Worker of the same name, so each site gets its own.
    const own = name === 'wrangler.jsonc' ? text.replace('my-site', manifest.name) : text;
    writeOutput(join(folder, name), own);
  }
  writeOutput(join(folder, 'vendor', tarball.name), tarball.bytes);
  writeOutput(join(folder, 'package.json'), `${JSON.stringify(manifest, null, 2)}\n`);
  console.log(`Made a site in ${folder}. To run it:

${changeTo(folder)}  npm install
  npm run dev`);
}
