import { idAt } from '../../src/ids.ts';

/** A result as a store takes it, from `secondsAgo`. */
export function entry(fields = {}, secondsAgo = 0) {
  const time = Date.now() - secondsAgo * 1000;
  const result = {
    id: idAt(time),
    timestamp: new Date(time).toISOString(),
    host: 'a',
    check: 'One',
    status: 'passed',
    duration_ms: 1,
    input: {},
    info: {},
    test_result: { success: true },
    ...fields,
  };
  return { result, json: JSON.stringify(result) };
}
