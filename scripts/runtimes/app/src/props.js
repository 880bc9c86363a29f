/** Changes each module's state, and gives props that provide each one's context. */
export function propsFrom(modules) {
  for (const each of modules) each.bump();
  const provide = (block) =>
    modules.reduce((inner, each) => () => each.context.provide('app', inner), block)();
  return { provide };
}
