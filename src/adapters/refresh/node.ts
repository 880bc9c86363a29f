// `refresh` for a server of node:http that has no adapter.
import type { IncomingMessage, ServerResponse } from 'node:http';
import { pipeline } from 'node:stream';
import { connectionOf } from '../connection.ts';
import type { Page } from '../messages.ts';
import { nodeBody } from '../node.ts';
import { Refresh } from './index.ts';

/** Answers the script's own requests, and any other with what `render` gives. */
export async function sendRefreshed(
  refresh: Refresh,
  { method = 'GET', url = '/' }: IncomingMessage,
  response: ServerResponse,
  render: Parameters<Refresh['page']>[2],
): Promise<void> {
  const visit = { method, url, responseHeader: (name: string) => response.getHeader(name) };
  const page =
    refresh.answer(url, () => connectionOf(response)) ??
    ((await refresh.page(visit, undefined, render)) as Page);
  response.writeHead(page.status ?? 200, { 'content-type': page.type, ...page.headers });
  const body = nodeBody(page);
  if (Buffer.isBuffer(body)) response.end(body);
  else pipeline(body, response, () => {});
}

const unwatched = new Refresh({
  now: () => 0,
  isOutdated: () => false,
  mayRestart: () => false,
});

/** Stands in for an application that does not load. The page reloads on `outdatePages` or a restart. */
export function sendFailure(
  request: IncomingMessage,
  response: ServerResponse,
  error: unknown,
): void {
  void sendRefreshed(unwatched, request, response, async (show) => show.page(error));
}
