export type { TemplateOptions } from './options.ts';
export { type Role, role } from './role.ts';
export { type Part, show } from './show.ts';
export { showParent } from './show-parent.ts';
export { Template } from './template.ts';
export { urlFor } from './url-for.ts';
