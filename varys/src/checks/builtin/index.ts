import type { CheckDefinition } from '../define.ts';
import diskUsage from './disk-usage.ts';

export const BUILT_IN: readonly CheckDefinition[] = [diskUsage];
