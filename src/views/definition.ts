// Makes a class or a role from what a view's files export. No file system, so built views use it too.

import { failOption, mergeOptions, requireKeys, startOf } from '../core/elements/options.ts';
import { fail } from '../core/errors.ts';
import { readAs } from '../template/direct-calls.ts';
import type { TemplateFunction } from '../template/lookup.ts';
import { OPTION_NAMES, type TemplateOptions } from '../template/options.ts';
import { checkProps, type StandardSchema, schemaDefault } from '../template/props.ts';
import type { Role } from '../template/role.ts';
import { type show, showFrom } from '../template/show.ts';
import { Template } from '../template/template.ts';
import { freshCopy } from './fresh-copy.ts';
import { type TemplateFactory, templateFrom } from './template-file.ts';

export const LAYOUTS = 'layouts/';

type ViewClass = new (props: never) => Template;

export interface PropOptions<T = unknown> {
  readonly default?: T;
  readonly required?: boolean;
  readonly schema?: StandardSchema<T>;
}

export interface Keywords {
  has(name: string, options?: PropOptions): void;
  template(name: string, body: (self: object, ...args: unknown[]) => unknown): void;
  options(options: TemplateOptions): void;
  show: typeof show;
}

/** The exports of a view's files. */
export interface ViewParts {
  /** Of its `bou` file. */
  readonly body?: ((keywords: Keywords) => void) | undefined;
  /** Of its module. */
  readonly exported?: unknown;
  readonly templates?: Iterable<readonly [name: string, factory: TemplateFactory]>;
}

/** A view or a layout. */
export interface Definition {
  readonly name: string;
  readonly base: ViewClass;
  readonly roles: readonly Role[];
  readonly declared: ReadonlyMap<string, PropOptions>;
  readonly options: TemplateOptions;
}

export function isViewClass(value: unknown): value is ViewClass {
  return typeof value === 'function' && value.prototype instanceof Template;
}

export function isRole(value: unknown): value is Role {
  return typeof (value as Role | undefined)?.templates === 'object';
}

/** Whether a hand-written value can be what `name` names: a role for a layout, else a class. */
export function fitsAs(name: string, value: unknown): boolean {
  return name.startsWith(LAYOUTS) ? isRole(value) : isViewClass(value);
}

export function failNotAView(file: string): never {
  return fail(
    'INVALID_VIEW',
    `${file} must default-export a Template class, or under layouts/ a role.`,
  );
}

/** A namespace's module gives its class as the default export, or under the file's name. */
export function classExport(name: string, exports: Readonly<Record<string, unknown>>): unknown {
  const ownName = name.slice(name.lastIndexOf('/') + 1);
  return [exports.default, exports[ownName]].find((value) => fitsAs(name, value));
}

export function templatesOf(
  factories: NonNullable<ViewParts['templates']>,
): Record<string, TemplateFunction> {
  const templates: Record<string, TemplateFunction> = Object.create(null);
  for (const [name, factory] of factories) templates[name] = templateFrom(factory, name);
  return templates;
}

function checked(caller: string, options: TemplateOptions): TemplateOptions {
  requireKeys(caller, options, OPTION_NAMES);
  const { layout = false } = options;
  if (layout !== false && typeof layout !== 'string')
    failOption('layout', "a layout's name, or false", layout);
  // It refuses a wrong value now, and so at the line that gave it.
  startOf(options);
  return options;
}

function optionsOf(name: string, exported: unknown): TemplateOptions {
  if (isViewClass(exported))
    return checked(`In view "${name}", static options`, Reflect.get(exported, 'options') ?? {});
  return checked('role()', (isRole(exported) && exported.options) || {});
}

export function defineView(name: string, parts: ViewParts): Definition {
  const { body, exported } = parts;
  const templates = templatesOf(parts.templates ?? []);
  const declared = new Map<string, PropOptions>();
  let own = optionsOf(name, exported);
  body?.({
    show: showFrom(''),
    options(options) {
      own = mergeOptions(own, checked('options()', options));
    },
    has(prop, options = {}) {
      requireKeys('has()', options, ['default', 'required', 'schema']);
      declared.set(prop, options);
    },
    template(key, template) {
      if (typeof template !== 'function') {
        fail(
          'INVALID_VIEW',
          'Here template(name, (self) => …) defines a template. The element is template_.',
        );
      }
      if (key in templates)
        fail('INVALID_VIEW', `"${name}" defines the template "${key}" twice. Remove one.`);
      templates[key] = readAs(template, function (...args) {
        return template.call(this, this, ...args);
      });
    },
  });
  const roles = isRole(exported) ? [exported, { templates }] : [{ templates }];
  return { name, base: isViewClass(exported) ? exported : Template, roles, declared, options: own };
}

/** One call of `has`. */
export interface DeclaredProp {
  readonly prop: string;
  /** The view or layout that declared it. */
  readonly owner: string;
  readonly default: unknown;
  readonly required: boolean | undefined;
  readonly schema: StandardSchema | undefined;
}

/** In one shape, whatever options each was given, since every render reads them. */
export function declaredProps({ name: owner, declared }: Definition): DeclaredProp[] {
  return Array.from(declared, ([prop, { default: fallback, required, schema }]) => ({
    prop,
    owner,
    default: fallback,
    required,
    schema,
  }));
}

/** Fills in defaults and checks what `has` declared, in `props` itself. */
export function applyDeclared(
  declared: readonly DeclaredProp[],
  props: Record<string, unknown>,
): void {
  for (const { prop, owner, default: fallback, required, schema } of declared) {
    const given = Object.hasOwn(props, prop) ? props[prop] : undefined;
    if (given !== undefined && !schema) continue;
    const value = given === undefined ? freshCopy(fallback) : given;
    if (value === undefined && required) {
      fail('INVALID_PROPS', `Wrong props for "${owner}". ${prop}: required, but not given`);
    }
    if (!schema) props[prop] = value;
    else if (value === undefined) props[prop] = schemaDefault(schema);
    else props[prop] = checkProps(schema, value, `"${owner}"`, [prop]);
  }
}
