import { noticeOf } from '../../src/fleet/receivers/index.ts';
import { entry } from './results.js';

const STATUS = { failing: 'failed', warning: 'warning', recovered: 'passed' };

export function notice(event, fields, circumstances) {
  const { result } = entry({ status: STATUS[event], summary: 'disk 97%', ...fields });
  return noticeOf(event, 1, result, circumstances);
}
