// The generated tags by name, for tools that read or write template source.
import { render } from '../core/elements/render.ts';
import type { Content } from '../core/types.ts';
import * as html from './generated/html.ts';
import * as mathml from './generated/mathml.ts';
import * as svg from './generated/svg.ts';

type AnyTag = (...args: never[]) => unknown;

export const TAG_LIBRARIES: ReadonlyMap<string, Readonly<Record<string, AnyTag>>> = new Map<
  string,
  Record<string, AnyTag>
>([
  ['caribou/html', html],
  ['caribou/svg', svg],
  ['caribou/mathml', mathml],
]);

const names = new Map<AnyTag, string>();

/** The tag itself says which element it prints, so no second table of names is needed. */
export function tagName(tag: AnyTag): string {
  const name =
    names.get(tag) ?? render(tag as Content, { format: 'xml' }).slice('<'.length, -' />'.length);
  names.set(tag, name);
  return name;
}
