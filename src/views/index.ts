export type { OtherViews, ViewLocals, ViewSets } from './declared.ts';
export { loadTemplates, type Templates } from './load-templates.ts';
export { loadViews } from './load-views.ts';
export type { LoadViewsOptions } from './settings.ts';
export type { ViewOptions, Views, ViewsAt } from './views.ts';
