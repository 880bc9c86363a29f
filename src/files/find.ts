import { basename, dirname, join } from 'node:path';
import { fail } from '../core/errors.ts';
import { type Listing, statOf } from './scan.ts';

const TEMPLATE_ENDING = /\.(?:bou|td)$/i;

/** Editors know a file by its ending, so a `bou` file may have one. */
const BODY_MARKER = /(?:^|[/\\])bou(?:\.bou)?$/;

/** The files that make a folder a view. */
export const MARKER_NAMES: readonly string[] = [
  'bou',
  'bou.bou',
  'bou.ts',
  'bou.tsx',
  'bou.mts',
  'bou.js',
  'bou.jsx',
  'bou.mjs',
];

/** The files of one view or layout. */
export interface ViewFiles {
  /** Its `bou` file, or its module. */
  readonly marker: string;
  /** Each inner template's file, by name. */
  readonly templates: ReadonlyMap<string, string>;
}

export function isTemplateFile(file: string): boolean {
  return TEMPLATE_ENDING.test(file) && !isBodyMarker(file);
}

/** What an imported template file is called in an error's chain of templates. */
export function partName(file: string): string {
  return basename(file).replace(TEMPLATE_ENDING, '');
}

/** Whether a view's marker is a `bou` or `bou.bou` file, which holds a body rather than a module. */
export function isBodyMarker(file: string): boolean {
  return BODY_MARKER.test(file);
}

/** Whether a file holds a body rather than a module. */
export function isBodyFile(file: string): boolean {
  return isTemplateFile(file) || isBodyMarker(file);
}

export function isStyleSheet(file: string): boolean {
  return /\.(?:p?css|s[ac]ss|less|styl)$/i.test(file);
}

/** The file that makes a view of a folder above a template file, inside its package. */
export function markerAbove(file: string): string | undefined {
  for (
    let folder = dirname(file);
    !statOf(join(folder, 'package.json'));
    folder = dirname(folder)
  ) {
    const marker = MARKER_NAMES.map((name) => join(folder, name)).find((each) =>
      statOf(each)?.isFile(),
    );
    if (marker || folder === dirname(folder)) return marker;
  }
  return undefined;
}

function addOnce(files: Map<string, string>, name: string, file: string): void {
  const other = files.get(name);
  if (other) fail('INVALID_VIEW', `${other} and ${file} both define "${name}". Remove one.`);
  files.set(name, file);
}

function parentOf(name: string): string {
  return name.slice(0, Math.max(0, name.lastIndexOf('/')));
}

function templatesIn({ root, files }: Listing): Map<string, string> {
  const templates = new Map<string, string>();
  for (const [name, file] of files) {
    if (isTemplateFile(join(root, name)))
      addOnce(templates, name.replace(TEMPLATE_ENDING, ''), file);
  }
  return templates;
}

/** Each template's file, by name. The first folder that has a name wins. */
export function findTemplates(listings: readonly Listing[]): Map<string, string> {
  return new Map(listings.toReversed().flatMap((listing) => [...templatesIn(listing)]));
}

/**
 * Each view's files, by name. The first root with a `bou` file has the view; earlier roots may
 * replace single templates of it.
 */
export function findViews(listings: readonly Listing[]): Map<string, ViewFiles> {
  const views = new Map<string, ViewFiles & { templates: Map<string, string> }>();
  for (const listing of listings.toReversed()) {
    const markers = new Map<string, string>();
    for (const [name, file] of listing.files) {
      if (MARKER_NAMES.includes(basename(name)) && parentOf(name))
        addOnce(markers, parentOf(name), file);
    }
    for (const [name, marker] of markers) views.set(name, { marker, templates: new Map() });
    for (const [name, file] of templatesIn(listing)) {
      let owner = parentOf(name);
      while (owner && !views.has(owner)) owner = parentOf(owner);
      views.get(owner)?.templates.set(name.slice(owner.length + 1), file);
    }
  }
  return views;
}

/** Says where a view was looked for, and what was there instead. It only reads the listings. */
export function explainMissingView(name: string, listings: readonly Listing[]): string {
  const notes = [`Looked for ${name}/bou in ${listings.map(({ root }) => root).join(', ')}.`];
  for (const { root, files, outsideLinks } of listings) {
    const loose = files.get(`${name}.bou`) ?? files.get(`${name}.td`);
    if (loose)
      notes.push(
        `A view is a folder: move ${loose} to ${name}/page.bou, beside an empty file "bou".`,
      );
    const inner = [...files].find(([each]) => parentOf(each) === name);
    if (inner) notes.push(`${join(inner[1], '..')} has no file named "bou"; an empty one will do.`);
    for (const link of outsideLinks) {
      notes.push(
        `The link ${link} leads outside ${root} and was left out; add its target as a root.`,
      );
    }
  }
  return notes.join(' ');
}

/** Says where a view's template was looked for, and points out a file that lacks its ending. */
export function explainMissingTemplate(
  view: string,
  template: string,
  listings: readonly Listing[],
): string {
  for (const { files } of listings) {
    const bare = files.get(`${view}/${template}`) ?? files.get(`${view}/${template}.bou.txt`);
    if (bare) return `Found ${bare}, which is not a template: rename it to ${template}.bou.`;
  }
  const roots = listings.map(({ root }) => root).join(', ');
  return `Looked for ${view}/${template}.bou in ${roots}, and for template('${template}', …) in ${view}/bou.`;
}
