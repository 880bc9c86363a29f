export { z } from 'zod';
export { type CheckContext, type CheckDefinition, defineCheck } from './checks/define.ts';
export type { Figure, Result, Status, TestResult } from './result.ts';
