import { type JSX, jsx } from './runtime.ts';

export { Fragment, type JSX } from './runtime.ts';

export const jsxDEV: (
  type: JSX.ElementType,
  props: object,
  ...debugging: unknown[]
) => JSX.Element = jsx;
