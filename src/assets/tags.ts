// The tags that load a page's entries.
import { failOption, requireKeys } from '../core/elements/options.ts';
import { print } from '../core/elements/print.ts';
import { fail } from '../core/errors.ts';
import type { Printed } from '../core/markup.ts';
import { out } from '../core/state.ts';
import { isPlainObject } from '../core/values.ts';
import { once } from '../outlets/index.ts';
import { link, meta, script } from '../tags/generated/html.ts';
import type { TagOptions } from './assets.ts';
import { type Entry, isRemote, type Source } from './source.ts';

type Attributes = NonNullable<TagOptions['attributes']>;

export function attributesFrom(options: unknown): Attributes {
  requireKeys('assets.tags()', options, ['attributes']);
  const { attributes = {} } = options as TagOptions;
  if (!isPlainObject(attributes)) failOption('attributes', 'an object', attributes);
  const own = Object.keys(attributes).find((name) =>
    /^(?:href|integrity|rel|src|type)$/i.test(name),
  );
  if (own)
    fail('INVALID_OPTION', `assets.tags() writes ${own} itself. Leave it out of attributes.`);
  return attributes;
}

export function printTags(source: Source, entries: readonly Entry[], given: Attributes): Printed {
  const { media, async, ...shared } = given;
  const all = (kind: keyof Entry): string[] => entries.flatMap((entry) => entry[kind] ?? []);
  const componentStyles = source.componentStyles();
  const others = (
    address: string,
  ): Omit<Attributes, 'media' | 'async'> & { integrity?: string } => {
    const integrity = source.integrity?.(address);
    if (!integrity) return shared;
    // A browser cannot check what it fetched from another origin without CORS.
    return { integrity, ...(isRemote(address) && { crossorigin: 'anonymous' }), ...shared };
  };
  const each = (kind: keyof Entry, list: readonly string[], tag: (at: string) => unknown): void => {
    for (const address of list) once(`caribou/assets ${kind} ${address}`, () => void tag(address));
  };
  return print(() => {
    const { nonce } = out.scope.render;
    // Vite reads it here, for the styles and preloads that it adds to the page.
    if (nonce) once('caribou/assets', () => meta({ property: 'csp-nonce', nonce }));
    each('styles', all('styles'), (href) =>
      link({ rel: 'stylesheet', href, media, ...others(href) }),
    );
    // In development, what a script imports stands just before the script, and is for all media.
    each('styles', [...componentStyles, ...all('importedStyles')], (href) =>
      link({ rel: 'stylesheet', href, ...others(href) }),
    );
    each('scripts', all('scripts'), (src) =>
      script({ type: 'module', src, async, ...others(src) }),
    );
    each('preloads', all('preloads'), (href) =>
      link({ rel: 'modulepreload', href, ...others(href) }),
    );
  });
}
