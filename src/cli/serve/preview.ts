import cluster from 'node:cluster';
import { once } from 'node:events';
import { createServer, type IncomingMessage, type Server } from 'node:http';
import type { AddressInfo } from 'node:net';
import { join } from 'node:path';
import { HTML_TYPE, type Page, XML_TYPE } from '../../adapters/messages.ts';
import { Refresh } from '../../adapters/refresh/index.ts';
import { sendRefreshed } from '../../adapters/refresh/node.ts';
import { ownPage } from '../../adapters/refresh/panels.ts';
import { serveLoadedAssets } from '../../assets/preview.ts';
import { fileAt, sendFile } from '../../assets/static-files.ts';
import { CaribouError, fail } from '../../core/errors.ts';
import { anchor, css } from '../../tags/extended.ts';
import { code, h1, li, p, ul } from '../../tags/generated/html.ts';
import { ViewSet, type Watch } from '../../views/views.ts';
import { auditSample } from '../audit-views.ts';
import { type LayoutFlag, type OpenViews, openViews } from '../open-views.ts';
import { findingsPanel } from './findings.ts';

// Any other name means a site has pointed its own domain at this machine.
const LOOPBACK_HOST = /^(?:localhost|127\.0\.0\.1|\[::1\])(?::\d+)?$/;

/** Reserved: a view whose name starts with `_` cannot be rendered. */
const LIST_PATH = '/_caribou';

/** For the responses that a replaced worker is still sending. */
const GRACE_MS = 1000;

function listPage(names: readonly string[]): Page {
  const body = ownPage('Views', () => {
    css(':root { color-scheme: light dark; font: 1rem/1.5 system-ui; margin: 1rem 2rem }');
    h1('Views');
    if (!names.length) p('None yet. A view is a folder with a file named ', () => code('bou'), '.');
    ul(() => {
      for (const name of names)
        li(() => anchor(`/${name.split('/').map(encodeURIComponent).join('/')}`, name));
    });
  });
  return { type: HTML_TYPE, body };
}

async function preview(opened: OpenViews, path: string, request: IncomingMessage): Promise<Page> {
  const names = new ViewSet(opened.catalog).names();
  const name = decodeURIComponent(path).replace(/^\/|\/$/g, '') || 'index';
  if (path === LIST_PATH || (path === '/' && !names.includes(name))) return listPage(names);
  const options = { baseUrl: `http://${request.headers.host}`, context: request };
  const { html, findings, isXml } = await auditSample(opened, name, options);
  const body = new TextEncoder().encode(isXml ? html : html + findingsPanel(findings));
  return { type: isXml ? XML_TYPE : HTML_TYPE, body, headers: { 'cache-control': 'no-store' } };
}

function isMissing(error: unknown): boolean {
  return (
    error instanceof URIError || (error instanceof CaribouError && error.code === 'UNKNOWN_VIEW')
  );
}

/** Resolves once another worker listens. */
async function handOver(server: Server): Promise<void> {
  process.send?.('restart');
  await once(process, 'message');
  server.close();
  setTimeout(() => process.exit(), GRACE_MS);
}

function previewServer(opened: OpenViews): Server {
  const { catalog } = opened;
  const watch = catalog.watch() as Watch;
  const refresh = new Refresh(watch);
  let failedAt: number | undefined;
  let handedOver: Promise<void> | undefined;
  // Node remembers an import that failed.
  const mayBeMended = (): boolean =>
    !!failedAt && (watch.isOutdated(failedAt) || watch.isOutdated(failedAt, true));
  const server = createServer((request, response) => {
    const { url = '/', headers } = request;
    if (!LOOPBACK_HOST.test(headers.host ?? ''))
      return void response.writeHead(403, { 'content-type': 'text/plain' }).end('Use localhost.');
    if (serveLoadedAssets(request, response)) return;
    const path = url.split('?')[0] as string;
    const file = fileAt(catalog.publicFolder, path);
    if (file) return sendFile(request, response, join(catalog.publicFolder, file));
    const askAgain = async (): Promise<Page> => {
      handedOver ??= handOver(server);
      await handedOver;
      const again = { location: `http://${headers.host}${url}`, connection: 'close' };
      return { status: 307, type: 'text/plain', body: new Uint8Array(), headers: again };
    };
    void sendRefreshed(refresh, request, response, (show) => {
      if (handedOver || mayBeMended()) return askAgain();
      return preview(opened, path, request).catch((error) => {
        if (error?.code === 'STALE_MODULE') return askAgain();
        if (isMissing(error)) return { ...show.page(error), status: 404 };
        failedAt ??= watch.now(true);
        return show.page(error);
      });
    });
  });
  return server;
}

export async function startPreview(
  place: string,
  flags: LayoutFlag & { port: string },
): Promise<void> {
  const server = previewServer(openViews(place, flags));
  await once(server.listen(Number(flags.port), '127.0.0.1'), 'listening').catch((error: Error) =>
    fail(
      'INVALID_OPTION',
      `Cannot listen on port ${flags.port} (${error.message}). Choose another with --port.`,
    ),
  );
  const origin = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
  if (cluster.worker?.id === 1)
    console.log(`Previewing ${place} at ${origin}/ (all views: ${origin}${LIST_PATH})`);
}
