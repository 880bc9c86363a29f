import { VarysError } from '../errors.ts';
import {
  deliver,
  isSameReceiver,
  nameOf,
  noticeOf,
  type Outcome,
  type Receiver,
  resultWithoutRun,
} from '../fleet/receivers/index.ts';
import { EXIT_STATUS } from '../result.ts';
import type { Workspace } from '../workspace.ts';

/** No instance can have this name, so a sample never ends a real alert. */
const SAMPLE = 'varys alert test';

async function sendSample(receiver: Receiver, host: string): Promise<Outcome> {
  const sample = (event: 'failing' | 'recovered', status: 'failed' | 'passed') => {
    const result = resultWithoutRun({ host, check: SAMPLE, status }, 'This is only a test.');
    return deliver(receiver, noticeOf(event, 1, result, { test: true }));
  };
  const opened = await sample('failing', 'failed');
  return opened.kind === 'accepted' ? sample('recovered', 'passed') : opened;
}

export async function testAlerts({ alerts, runner }: Workspace): Promise<void> {
  if (!alerts.length) throw new VarysError('There is no alert to test. Add "alerts" to varys.yml.');
  for (const [index, alert] of alerts.entries()) {
    if (alerts.findIndex((other) => isSameReceiver(alert, other)) < index) continue;
    const outcome = await sendSample(alert, runner.host);
    if (outcome.kind !== 'accepted') process.exitCode = EXIT_STATUS.failed;
    console.log(`${nameOf(alert)}: ${'reason' in outcome ? outcome.reason : 'accepted'}`);
  }
}
