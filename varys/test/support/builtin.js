import { once } from 'node:events';
import { onTestFinished } from 'vitest';
import { BUILT_IN } from '../../src/checks/builtin/index.ts';
import { execute } from '../../src/checks/execute.ts';
import { statusOf } from '../../src/result.ts';

export async function tested(name, input, deadline = 10_000) {
  const outcome = await execute(
    BUILT_IN.find((each) => each.name === name),
    input,
    'test',
    deadline,
  ).outcome;
  if (outcome.problems) return outcome;
  const findings = JSON.parse(outcome.findings);
  return { ...findings, status: statusOf(findings) };
}

export async function portOf(server) {
  server.on('connection', (socket) => socket.on('error', () => {}));
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void server.close());
  return server.address().port;
}
