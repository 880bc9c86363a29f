// Where alerts go. Nothing here decides when.
export {
  formatOf,
  hashOf,
  identityOf,
  isSameReceiver,
  nameOf,
  refreshIntervalOf,
} from './address.ts';
export { deliver, requestsFor, subjectOf } from './deliver.ts';
export { CAUTIOUS_RATE, MANNERS, type Manners, type Rate } from './manners.ts';
export { countThatFit, type Notices } from './message.ts';
export * from './notice.ts';
export { type Outcome, PATIENCE } from './outcome.ts';
export type { Format, Receiver } from './schema.ts';
