// A view in its layout. What does not depend on the props is worked out once.

import { joinProps } from '../template/props.ts';
import { type RequestInfo, setRequest } from '../template/request.ts';
import type { Template } from '../template/template.ts';
import { applyDeclared, type DeclaredProp, type Definition, declaredProps } from './definition.ts';

export class Composition {
  readonly view: Definition;
  readonly layout: Definition | undefined;
  readonly #declared: readonly DeclaredProp[];
  readonly #Class: new (
    props: object,
  ) => Template & { props: object };

  constructor(view: Definition, layout: Definition | undefined) {
    this.view = view;
    this.layout = layout;
    // From the inside out: the first that has a template or a default wins.
    const chain = layout ? [view, layout] : [view];
    this.#declared = chain.flatMap(declaredProps);
    this.#Class = (view.base as typeof Template).with(...chain.flatMap(({ roles }) => roles));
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
