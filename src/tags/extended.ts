import { mergeAttributes } from '../core/attributes/defaults.ts';
import { markBoundary } from '../core/elements/indent.ts';
import { requireMarkupPlace } from '../core/elements/open-element.ts';
import { print, raw } from '../core/elements/print.ts';
import { withoutForbiddenXml } from '../core/elements/raw-text.ts';
import { describe, fail } from '../core/errors.ts';
import { type Markup, PRINTED, type Printed, requireText, trusted } from '../core/markup.ts';
import { out, XML } from '../core/state.ts';
import type { Content } from '../core/types.ts';
import { isPlainObject } from '../core/values.ts';
import {
  type AAttributes,
  a,
  type ImgAttributes,
  type InputAttributes,
  img,
  input,
  type LinkAttributes,
  link,
  type ScriptAttributes,
  type StyleAttributes,
  script,
  style,
} from './generated/html.ts';
import { toJson } from './script-data.ts';
import { withValues } from './script-holes.ts';

type Address = string | { toJSON(): string } | Markup;

function withDefaults<A extends object>(defaults: A, given: A | undefined): A {
  if (given == null) return defaults;
  if (!isPlainObject(given))
    fail('INVALID_ATTRIBUTE', `The last argument is the attributes, not ${describe(given)}.`);
  return mergeAttributes(defaults, given) as A;
}

function printProlog(caller: string, markup: string): Printed {
  requireMarkupPlace(caller);
  raw(markup);
  markBoundary();
  return PRINTED;
}

/** Prints `<!DOCTYPE html>`. */
export function doctype(): Printed {
  return printProlog('doctype()', '<!DOCTYPE html>');
}

/** Prints the declaration that starts an XML document. The output is always UTF-8. */
export function xmlDeclaration(): Printed {
  return printProlog('xmlDeclaration()', '<?xml version="1.0" encoding="UTF-8"?>');
}

/** Prints a CDATA section that its text cannot close. HTML has none, so there it prints text. */
export function cdata(text: string): Printed {
  requireMarkupPlace('cdata()');
  const data = requireText(text, 'cdata()');
  if (!(out.mode & XML)) return print(data);
  return raw(`<![CDATA[${withoutForbiddenXml(data).replaceAll(']]>', ']]]]><![CDATA[>')}]]>`);
}

/** Prints a link. */
export function anchor(href: Address, content?: Content, attributes?: AAttributes): Printed {
  return a(withDefaults<AAttributes>({ href }, attributes), content);
}

/** Prints an image. The second argument is its `alt` text, or its other attributes. */
export function image(src: Address, attributes?: string | ImgAttributes): Printed {
  if (typeof attributes === 'string') return img({ src, alt: attributes });
  return img(withDefaults<ImgAttributes>({ src }, attributes));
}

/** Prints the link to a site's icon. */
export function favicon(href: Address, attributes?: LinkAttributes): Printed {
  return link(withDefaults<LinkAttributes>({ rel: 'icon', href }, attributes));
}

/** Prints a submit button. */
export function submit(value?: string, attributes?: InputAttributes): Printed {
  return input(withDefaults<InputAttributes>({ type: 'submit', value }, attributes));
}

/** Prints a style sheet. */
export function css(text: string, attributes?: StyleAttributes): Printed {
  return style(withDefaults<StyleAttributes>({}, attributes), requireText(text, 'css()'));
}

/** Prints the link to a style sheet. */
export function cssInclude(href: Address, attributes?: LinkAttributes): Printed {
  return link(withDefaults<LinkAttributes>({ rel: 'stylesheet', href }, attributes));
}

/** Prints a script, with each value in it as JSON: `` javascript`start(${user})` ``. */
export function javascript(code: TemplateStringsArray, ...values: unknown[]): Printed;
/** Prints a script. Never put a user's text in `code`; use the form above, or `json`. */
export function javascript(code: string | Markup, attributes?: ScriptAttributes): Printed;
export function javascript(
  code: string | Markup | TemplateStringsArray,
  ...rest: unknown[]
): Printed {
  if (Array.isArray(code) && 'raw' in code)
    return script(trusted(withValues(code as TemplateStringsArray, rest)));
  return script(
    withDefaults<ScriptAttributes>({}, rest[0] as ScriptAttributes | undefined),
    trusted(requireText(code, 'javascript()')),
  );
}

/** Prints the tag that loads a script. */
export function javascriptInclude(src: Address, attributes?: ScriptAttributes): Printed {
  return script(withDefaults<ScriptAttributes>({ src }, attributes));
}

/** Prints a value as a data script, of type `application/json` unless the attributes differ. */
export function json(value: unknown, attributes?: ScriptAttributes): Printed {
  return script(
    withDefaults<ScriptAttributes>({ type: 'application/json' }, attributes),
    trusted(toJson(value, 'json()')),
  );
}
