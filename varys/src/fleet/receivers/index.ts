// Where alerts go. Nothing here decides when.
export { formatOf, identityOf, isSameReceiver, nameOf, refreshIntervalOf } from './address.ts';
export { deliver } from './deliver.ts';
export * from './notice.ts';
export type { Outcome } from './outcome.ts';
export type { Receiver } from './schema.ts';
