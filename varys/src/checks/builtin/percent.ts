import * as z from 'zod';

export const percent: z.ZodNumber = z.number().min(0).max(100);

/** Spread into a figure that is a share of a whole. */
export const PERCENT_SCALE = { unit: '%', min: 0, max: 100 };

export const asPercent = (value: number): string => `${value}%`;
