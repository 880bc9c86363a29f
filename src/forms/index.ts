export { mergeAttributes } from '../core/attributes/defaults.ts';
