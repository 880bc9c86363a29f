// Follows each view's render through its layouts, to find a template that they show and it lacks.

import { isScript } from '../../files/module-syntax.ts';
import { isPrivate } from '../../template/lookup.ts';
import { LAYOUTS } from '../../views/definition.ts';
import { type Finding, findingAt } from './finding.ts';
import type { Outline, Shown } from './outline.ts';

type Outlines = ReadonlyMap<string, Outline>;

const MOST_NAMED = 5;

/** From the inside out; none if any of them cannot be told. */
function layoutsFrom(first: Outline['layout'], outlines: Outlines): Outline[] {
  const chain = new Set<Outline>();
  let name = first;
  while (typeof name === 'string') {
    const layout = outlines.get(LAYOUTS + name);
    if (!layout?.isComplete || chain.has(layout)) return [];
    chain.add(layout);
    name = layout.layout;
  }
  return name === null ? [] : [...chain];
}

function missingFrom(view: Outline, layouts: readonly Outline[]): Shown[] {
  const chain = [view, ...layouts];
  const pages = layouts.filter(({ templates }) => templates.has('page'));
  const missing: Shown[] = [];
  const followed = new Set<readonly Shown[]>();
  /** `depth` is how many layouts' pages have yet to be entered. */
  const follow = (name: string, from: number, depth: number): boolean => {
    const entersPage = depth > 0 && (name === 'page' ? from > 0 : name === 'inner' && from < 0);
    const owner = entersPage
      ? pages[depth - 1]
      : chain.find(({ templates }, index) => index >= from && templates.has(name));
    const own = entersPage ? 'page' : name;
    const shows = owner?.templates.get(own);
    if (!owner || !shows) return false;
    if (followed.has(shows)) return true;
    followed.add(shows);
    const left = entersPage ? depth - 1 : depth;
    for (const shown of shows) {
      if (shown.name === undefined) follow(own, chain.indexOf(owner) + 1, left);
      else if (!follow(shown.name, left < pages.length ? -1 : 0, left) && owner !== view)
        missing.push(shown);
    }
    return true;
  };
  follow('page', view.templates.has('page') ? 0 : 1, pages.length);
  return missing;
}

function describe({ file, node, name }: Shown, views: readonly string[]): Finding {
  const named = views.slice(0, MOST_NAMED).map((view) => `"${view}"`);
  const others = views.length > MOST_NAMED ? ` and ${views.length - MOST_NAMED} more` : '';
  const who = views.length > 1 ? `views ${named.join(', ')}${others} have` : `view ${named} has`;
  const message = `The ${who} no template "${name}". Add it there, or to this layout as a default.`;
  return findingAt(file.source, node, 'UNKNOWN_TEMPLATE', message);
}

export function missingTemplates(
  outlines: Outlines,
  layout: string | false,
  isLayoutNamed: boolean,
): Finding[] {
  const lacking = new Map<Shown, string[]>();
  // The types refuse any other name already.
  const defined = new Set(['inner']);
  for (const [name, view] of outlines) {
    for (const template of view.templates.keys()) defined.add(template);
    if (name.startsWith(LAYOUTS) || isPrivate(name) || !view.isComplete) continue;
    // A class may be rendered by itself, so nothing is assumed of it.
    const isClass = !view.marker || isScript(view.marker.source.file);
    const getsDefault = isLayoutNamed || (!isClass && !view.templates.has('page'));
    const first = view.layout === undefined ? getsDefault && layout : view.layout;
    for (const shown of missingFrom(view, layoutsFrom(first, outlines))) {
      if (!lacking.get(shown)?.push(name)) lacking.set(shown, [name]);
    }
  }
  return [...lacking]
    .filter(([{ name = '' }]) => defined.has(name))
    .map(([shown, views]) => describe(shown, views));
}
