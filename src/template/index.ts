export { type Role, role } from './role.ts';
export { show } from './show.ts';
export { Template } from './template.ts';
