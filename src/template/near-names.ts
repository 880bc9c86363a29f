export { suggestNames } from '../core/near-names.ts';
