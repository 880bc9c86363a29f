// A view in its layouts. What does not depend on the props is worked out once.

import { mergeOptions } from '../core/elements/options.ts';
import type { Printed } from '../core/markup.ts';
import { type RequestInfo, setRequest } from '../core/request.ts';
import { findTemplate } from '../template/lookup.ts';
import { optionsInEffect, type TemplateOptions } from '../template/options.ts';
import { joinProps } from '../template/props.ts';
import { blockOf, Template } from '../template/template.ts';
import { applyDeclared, type DeclaredProp, type Definition, declaredProps } from './definition.ts';
import { classInLayouts } from './nesting.ts';

export class Composition {
  readonly view: Definition;
  /** From the inside out. */
  readonly layouts: readonly Definition[];
  /**
   * V8 forgets a shape that no living object has, and drops all the code that it optimised for it.
   * This has the shapes of a render's props, instance and block, and nothing of any request.
   */
  specimen: object | undefined;
  /** Those of the view and its layouts. `layout` is only ever the view's. */
  readonly #options: TemplateOptions;
  readonly #declared: readonly DeclaredProp[];
  readonly #Class: new (
    props: object,
  ) => Template & { props: object };
  /** The class's, if its constructors have nothing to check or add. They cost a fifth of `block`. */
  readonly #plainPrototype: object | undefined;

  constructor(view: Definition, layouts: readonly Definition[]) {
    this.view = view;
    this.layouts = layouts;
    // From the inside out: the first that has a template, a default or an option wins.
    const chain = [view, ...layouts];
    this.#options = layouts.reduce(
      (inner, { options: { layout: _, ...outer } }) => mergeOptions<TemplateOptions>(outer, inner),
      view.options,
    );
    this.#declared = chain.flatMap(declaredProps);
    this.#Class = classInLayouts(view, layouts);
    Object.defineProperty(this.#Class, 'name', { value: `view "${view.name}"` });
    if (view.base === Template && layouts.length < 2) this.#plainPrototype = this.#Class.prototype;
  }

  /** Undefined if the view has no page. */
  block(props: object, options: TemplateOptions & RequestInfo): (() => Printed) | undefined {
    const given = joinProps(props);
    applyDeclared(this.#declared, given);
    const instance = this.#instantiate(given);
    // A class's schema may drop keys, such as the framework's locals, that its layout needs.
    if (instance.props !== given) instance.props = joinProps(given, instance.props);
    const request = (options.context ?? options.baseUrl) ? options : undefined;
    if (request) setRequest(instance, request);
    this.specimen ??= this.#specimenOf(instance.props);
    const isBare = (options.layout ?? this.#options.layout) === false;
    // Asked for without its layout, a view that has no page is what it would have put in one.
    const start = findTemplate(instance, 'page')
      ? 'page'
      : isBare && findTemplate(instance, 'inner') && 'inner';
    if (!start) return undefined;
    const own = optionsInEffect(this.#options, instance.options ?? {});
    return blockOf(instance, start, [instance.props], optionsInEffect(own, options), request);
  }

  #instantiate(props: object): Template & { props: object } {
    if (!this.#plainPrototype) return new this.#Class(props);
    const instance = Object.create(this.#plainPrototype);
    instance.props = props;
    instance.options = {};
    return instance;
  }

  #specimenOf(props: object): object {
    const blank = Object.fromEntries(Object.keys(props).map((key) => [key, undefined]));
    // An application's constructor runs only for a render.
    const instance = this.view.base === Template ? this.#instantiate({}) : new Template();
    setRequest(instance, {});
    return blockOf(instance, 'page', [joinProps(blank)], {});
  }
}
