// The one rule for the layout of a view that names none.
import { findTemplate } from '../template/lookup.ts';
import { type Definition, LAYOUTS } from './definition.ts';

const MAIN = 'main';

export interface LayoutSettings {
  /** What an option, a flag or the config file says. */
  readonly layout?: string | false | undefined;
}

export function defaultLayout(
  { layout }: LayoutSettings,
  views: { has?(name: string): boolean },
  { hasPage }: { readonly hasPage: boolean },
): string | false {
  return layout ?? (!hasPage && !!views.has?.(LAYOUTS + MAIN) && MAIN);
}

/** A field does not count: only an instance has one, and making that needs the layout's defaults. */
export function definesPage({ base, roles }: Definition): boolean {
  const holders = [base.prototype, ...roles.map(({ templates }) => templates)];
  return holders.some((holder) => findTemplate(holder, 'page'));
}
