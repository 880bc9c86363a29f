// A view in its layouts. What does not depend on the props is worked out once.

import { mergeOptions } from '../core/elements/options.ts';
import { type RequestInfo, setRequest } from '../core/request.ts';
import type { TemplateOptions } from '../template/options.ts';
import { joinProps } from '../template/props.ts';
import type { Template } from '../template/template.ts';
import { applyDeclared, type DeclaredProp, type Definition, declaredProps } from './definition.ts';
import { classInLayouts } from './nesting.ts';

export class Composition {
  readonly view: Definition;
  /** From the inside out. */
  readonly layouts: readonly Definition[];
  /** Those of the view and its layouts, if any has some. `layout` is only ever the view's. */
  readonly options: TemplateOptions | undefined;
  readonly #declared: readonly DeclaredProp[];
  readonly #Class: new (
    props: object,
  ) => Template & { props: object };

  constructor(view: Definition, layouts: readonly Definition[]) {
    this.view = view;
    this.layouts = layouts;
    // From the inside out: the first that has a template, a default or an option wins.
    const chain = [view, ...layouts];
    const options = layouts.reduce(
      (inner, { options: { layout: _, ...outer } }) => mergeOptions<TemplateOptions>(outer, inner),
      view.options,
    );
    this.options = Object.keys(options).length ? options : undefined;
    this.#declared = chain.flatMap(declaredProps);
    this.#Class = classInLayouts(view, layouts);
    Object.defineProperty(this.#Class, 'name', { value: `view "${view.name}"` });
  }

  instantiate(props: object, request: RequestInfo | undefined): Template {
    const given = joinProps(props);
    applyDeclared(this.#declared, given);
    const instance = new this.#Class(given);
    // A class's schema may drop keys, such as the framework's locals, that its layout needs.
    if (instance.props !== given) instance.props = joinProps(given, instance.props);
    if (request?.context ?? request?.baseUrl) setRequest(instance, request);
    return instance;
  }
}
