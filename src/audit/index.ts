import { requireKeys } from '../core/elements/options.ts';
import type { Content } from '../core/types.ts';
import { renderAsync } from '../stream/render.ts';
import { ASYNC_RENDER_OPTIONS, type AsyncRenderOptions } from '../stream/session.ts';
import type { Finding } from './findings.ts';
import { Inspection } from './inspection.ts';

export type { Place } from '../syntax/location.ts';
export type { Finding, FindingCode } from './findings.ts';

/** Renders `content` as `renderAsync` does, and resolves to what is wrong with the page, in order. */
export async function audit(content: Content, options?: AsyncRenderOptions): Promise<Finding[]> {
  requireKeys('audit()', options, ASYNC_RENDER_OPTIONS);
  const inspection = new Inspection();
  const marked = await renderAsync(inspection.watch(content), options);
  return inspection.finish(marked).findings;
}
