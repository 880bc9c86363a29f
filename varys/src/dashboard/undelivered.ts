import { article, h2, p } from 'caribou/html';
import type { Undelivered } from '../fleet/undelivered.ts';
import { since } from './times.ts';

const notices = (count: number): string => `${count} ${count === 1 ? 'notice' : 'notices'}`;

export function undeliveredCard(trouble: Undelivered): void {
  const { host, receiver, reason, waiting, since: oldest, lost } = trouble;
  article({ class: 'card host silent undelivered' }, () => {
    h2(`Alerts from ${host} ${waiting ? 'are not reaching' : 'did not all reach'} ${receiver}`);
    if (oldest) p(`${notices(waiting)} waiting since `, () => since(oldest), '.');
    if (lost) p(`${notices(lost)} given up in the last day.`);
    if (reason) p({ class: 'reason' }, reason);
  });
}
