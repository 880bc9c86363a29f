// Lends a class's templates to another. Each runs on a real instance, for its fields and private
// members, while `show` still looks in the borrower.

import { requestOf, setRequest } from '../core/request.ts';
import { readAs } from '../template/direct-calls.ts';
import { isReserved, type TemplateFunction } from '../template/lookup.ts';
import { gather } from '../template/overrides.ts';
import { Template } from '../template/template.ts';

type Lent = Record<string, TemplateFunction>;

function lend(start: object, instanceFor: (borrower: Template) => Template): Lent {
  const levels: Lent[] = [];
  for (let holder = start; holder !== Template.prototype; holder = Object.getPrototypeOf(holder)) {
    const templates: Lent = Object.create(null);
    levels.push(templates);
    for (const [key, { value }] of Object.entries(Object.getOwnPropertyDescriptors(holder))) {
      if (typeof value !== 'function' || isReserved(key)) continue;
      // A file named like a member, such as `block.bou`, is kept under `/block`.
      templates[key.replace(/^\//, '')] ??= readAs(value, function (...args) {
        return value.apply(instanceFor(this as Template), args);
      });
    }
  }
  return gather(levels) as Lent;
}

export function instanceTemplates(instance: Template): Lent {
  return lend(instance, () => instance);
}

/** Each borrower gets its own instance, made from its props when first needed. */
export function classTemplates(Class: new (props: never) => Template): Lent {
  const instances = new WeakMap<Template, Template>();
  return lend(Class.prototype, (borrower) => {
    let instance = instances.get(borrower);
    if (!instance) {
      instance = Reflect.construct(Class, [borrower.props, borrower.options]) as Template;
      const request = requestOf(borrower);
      if (request) setRequest(instance, request);
      instances.set(borrower, instance);
    }
    return instance;
  });
}
