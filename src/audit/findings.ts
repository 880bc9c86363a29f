import type { Place } from '../syntax/location.ts';
import type { PrintedElement } from './printed-tree.ts';

export const FINDING_CODES = [
  'DANGLING_REFERENCE',
  'DUPLICATE_ID',
  'GUARDED',
  'INVALID_WAIVER',
  'LOST_VALUE',
  'MISNESTED',
  'UNLABELLED',
] as const;

export type FindingCode = (typeof FINDING_CODES)[number];

export interface Finding {
  readonly code: FindingCode;
  readonly message: string;
  /** The tag's call; for raw markup, that of the tag around it. Missing if no stack names one. */
  readonly place: Place | undefined;
  /** The templates being shown, outermost first. */
  readonly path: readonly string[];
}

/** A finding before it has its place. */
export interface Problem {
  readonly code: FindingCode;
  readonly element: PrintedElement;
  readonly message: string;
  /** The message ends with the place of this element. */
  readonly other?: PrintedElement;
}
