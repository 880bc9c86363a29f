// `showParent` knows the template that is being shown, and not the method that calls it. Only
// their source tells whether the two may differ.
import { fail } from '../core/errors.ts';
import type { TemplateFunction } from './lookup.ts';
import { templatesNamed } from './overrides.ts';
import type { TemplateFrame } from './show.ts';

const DIRECT_CALL = /\b(this|self|super)\.([\w$]+)\(/g;

const COMMENT = /(?<=^|\s)(?:\/\/.*|\/\*[\s\S]*?\*\/)/g;

const codeOf = (template: unknown): string => `${template}`.replace(COMMENT, '');

const callsShowParent = (template: unknown): boolean => /\bshowParent\)?\(/.test(codeOf(template));

/** Those whose source has been read, and found to be right. */
const cleared = /* @__PURE__ */ new WeakSet<TemplateFunction>();

function shownBy({ owner, name, template }: TemplateFrame): TemplateFunction | undefined {
  return template ?? templatesNamed(owner, name)[0];
}

/** Lets a function that only passes its call on be read as the one that it calls. */
export function readAs(written: unknown, wrapper: TemplateFunction): TemplateFunction {
  return Object.defineProperty(wrapper, 'toString', { value: () => `${written}` });
}

/** Refuses a `showParent` that would print the parent of another template than its own. */
export function requireOwnCall(frame: TemplateFrame): void {
  const shown = shownBy(frame);
  if (!shown || cleared.has(shown)) return;
  const reached = new Set([shown]);
  for (const caller of reached) {
    for (const [, receiver, name = ''] of codeOf(caller).matchAll(DIRECT_CALL)) {
      const all = templatesNamed(frame.owner, name);
      const called = all[receiver === 'super' ? all.indexOf(caller) + 1 : 0];
      if (!called || called === shown) continue;
      if (callsShowParent(called)) {
        const fix = receiver === 'super' ? 'showParent()' : `show('${name}')`;
        fail(
          'NO_TEMPLATE',
          `"${name}" calls showParent(), so it cannot be called directly. In place of ${receiver}.${name}(), write ${fix}.`,
        );
      }
      reached.add(called);
    }
  }
  if (callsShowParent(shown)) cleared.add(shown);
  else if (frame.parent && callsShowParent(shownBy(frame.parent))) {
    fail(
      'NO_TEMPLATE',
      `showParent() was called in a block that "${frame.parent.name}" handed to "${frame.name}". Call the overridden method with super there.`,
    );
  }
}
