import { noteRequestRead, noteRequestUse } from '../cache/scope.ts';
import { BLOCK_OPTIONS, mergeOptions, requireKeys } from '../core/elements/options.ts';
import { render } from '../core/elements/render.ts';
import { fail, requireRender } from '../core/errors.ts';
import type { Printed } from '../core/markup.ts';
import { baseUrlOf, noteGuest, type RequestInfo, requestOf } from '../core/request.ts';
import { out } from '../core/state.ts';
import type { BlockResult, RenderOptions } from '../core/types.ts';
import { isPrivate, requireTemplate } from './lookup.ts';
import { OPTION_NAMES } from './options.ts';
import { noteRoles } from './overrides.ts';
import { checkProps, type StandardSchema } from './props.ts';
import { applyRole, type Role } from './role.ts';
import { runTemplate } from './show.ts';
import { buildUri, type Query } from './uri.ts';

interface HasPage {
  page(): BlockResult;
}

// Inferring through a mapped type turns the open-ended `this` of a method into a concrete type,
// so templates can call `this.block(…)` with checked names.
type Members<Self> = { readonly [Key in keyof Self]: Self[Key] };

type TemplateName<Self> = Exclude<keyof Self & string, keyof Template>;

type TemplateArguments<Member> = Member extends (...args: infer Args) => BlockResult ? Args : never;

type TemplatesOf<Roles> = Roles extends readonly [Role<infer First>, ...infer Rest]
  ? First & TemplatesOf<Rest>
  : unknown;

// biome-ignore lint/suspicious/noExplicitAny: TypeScript recognises a mixin by this signature
type Mixin<Added> = new (...args: any[]) => Added;

/**
 * A class whose methods are templates. Give it `static schema`, any Standard Schema, to check
 * props; `Input` is then what the constructor takes, if the schema fills in or converts some.
 * `static options` are its own `TemplateOptions`.
 */
export class Template<Props extends object = object, Input extends object = Props> {
  // Only declared: V8 defines a field slowly once many classes share the initialiser.
  declare readonly props: Props;
  declare readonly options: RenderOptions;

  constructor(
    ...args: object extends Input
      ? [props?: Input, options?: RenderOptions]
      : [props: Input, options?: RenderOptions]
  );
  constructor(props: object = {}, options?: RenderOptions) {
    const { schema, options: own } = new.target as {
      schema?: StandardSchema<Props>;
      options?: RenderOptions;
    };
    if ('props' in new.target.prototype || 'options' in new.target.prototype) {
      fail(
        'INVALID_NAME',
        `"props" and "options" are reserved. Rename that member of ${new.target.name}.`,
      );
    }
    requireKeys('static options', own, OPTION_NAMES);
    requireKeys('new Template(props, options)', options, OPTION_NAMES);
    this.props = schema ? checkProps(schema, props, new.target.name) : (props as Props);
    this.options = own ? mergeOptions({ ...own }, options) : (options ?? {});
  }

  /** A new class with the roles' templates. The class's own win, then those of earlier roles. */
  static with<Class extends abstract new (...args: never) => object, Roles extends Role[]>(
    this: Class,
    ...roles: Roles
  ): Class & Mixin<TemplatesOf<Roles>> {
    // biome-ignore lint/complexity/noThisInStatic: the subclass is what gets extended
    const base = this as unknown as typeof Template;
    const Composed = class extends base {};
    Object.defineProperty(Composed, 'name', { value: base.name });
    for (const added of roles) applyRole(Composed.prototype, added);
    noteRoles(
      Composed.prototype,
      roles.map(({ templates }) => templates),
    );
    return Composed as never;
  }

  /** Renders `page` to a string. */
  render(this: HasPage): string;
  /** Renders a template to a string. */
  render<Self, Name extends TemplateName<Self>>(
    this: Members<Self>,
    name: Name,
    ...args: TemplateArguments<Self[Name]>
  ): string;
  render(name = 'page', ...args: unknown[]): string {
    return render(templateBlock(this as Template, name, args));
  }

  /** `page` as a block, for bytes, streams and other templates. */
  block(this: HasPage): () => Printed;
  /** A template as a block, for bytes, streams and other templates. */
  block<Self, Name extends TemplateName<Self>>(
    this: Members<Self>,
    name: Name,
    ...args: TemplateArguments<Self[Name]>
  ): () => Printed;
  block(name = 'page', ...args: unknown[]): () => Printed {
    return templateBlock(this as Template, name, args);
  }

  /** The framework's request object, when rendered as a view through an adapter. */
  // biome-ignore lint/suspicious/noExplicitAny: name the framework's type to narrow it
  context<Context = any>(): Context {
    const request = requestOf(this);
    if (request) noteRequestRead(request);
    return request?.context as Context;
  }

  /** The absolute URL of a path in the application. With no request, it starts at `/`. */
  uriFor(path: string, query?: Query): string {
    const request = requestOf(this);
    noteRequestUse(request);
    return buildUri(baseUrlOf(request), path, query);
  }
}

export function templateBlock(
  owner: Template,
  wanted: string,
  args: unknown[],
  options: RenderOptions = owner.options,
): () => Printed {
  const name = String(wanted);
  requireTemplate(owner, name);
  if (isPrivate(name) && !out.frame) {
    fail('UNKNOWN_TEMPLATE', `"${name}" is private. Only other templates can show it.`);
  }
  return blockOf(owner, name, args, options);
}

/** For a template that is known to exist, and to be public. */
export function blockOf(
  owner: Template,
  name: string,
  args: unknown[],
  options: RenderOptions,
  request?: RequestInfo,
): () => Printed {
  const block = (): Printed => {
    requireRender('A template');
    noteGuest(owner);
    noteRequestUse(request);
    return runTemplate(owner, name, args);
  };
  block[BLOCK_OPTIONS] = options;
  return block;
}
