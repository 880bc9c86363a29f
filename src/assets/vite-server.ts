// Assets in development: Vite's server, inside the application's. So one port serves both, and a
// policy that allows 'self' allows Vite.
import { EventEmitter } from 'node:events';
import type { IncomingMessage, Server, ServerResponse } from 'node:http';
import { dirname, join, resolve } from 'node:path';
import type { Duplex } from 'node:stream';
import type { InlineConfig, ResolvedConfig, ViteDevServer } from 'vite';
import { CaribouError, fail } from '../core/errors.ts';
import { suggestNames } from '../core/near-names.ts';
import { entriesOf, isWithin, nameFrom, statOf } from '../files/scan.ts';
import { folderFiles, inputsOf } from './inputs.ts';
import {
  AS_IS,
  ASSET_SERVER,
  addressOf,
  appServers,
  DEV_PREFIX,
  type Entry,
  isRemote,
  pathOfBase,
  type Source,
} from './source.ts';
import { fileAt, sendFile } from './static-files.ts';

type Vite = typeof import('vite');

const CLOSING_CHECK_MS = 100;

/** Vite's server would compile these, and a build only copies them. */
const CODE = /\.[cm]?[jt]sx?$/;
const LOOPBACK = /^(?:::1$|(?:::ffff:)?127\.)/;

const ONLY_HERE =
  "Vite serves the project's files only to this computer. To serve them to the network, set server.host in Vite's config.";

export async function importVite(): Promise<Vite> {
  try {
    return await import('vite');
  } catch (cause) {
    throw new CaribouError(
      'IMPORT',
      'In development, assets and imported style sheets need Vite: npm install --save-dev vite. To serve a build, set NODE_ENV=production, and do not pass dev: true.',
      { cause },
    );
  }
}

/** Vite imports its config from a file that it then deletes, which `node --watch` would take for an edit. */
async function unwatched<T>(load: () => Promise<T>): Promise<T> {
  const { WATCH_REPORT_DEPENDENCIES: watching } = process.env;
  delete process.env.WATCH_REPORT_DEPENDENCIES;
  try {
    return await load();
  } finally {
    if (watching) process.env.WATCH_REPORT_DEPENDENCIES = watching;
  }
}

class ViteSource implements Source {
  readonly basePath: string;
  readonly #vite: Vite;
  readonly #root: string;
  readonly #base: string;
  readonly #firstConfig: ResolvedConfig;
  /** Stands in for the application's server, which is known only once a request comes. */
  readonly #upgrades = new EventEmitter();
  readonly #hosts = new WeakSet<Server>();
  #files = new Map<string, string>();
  #configReadAt = Date.now();
  #starting: Promise<ViteDevServer> | undefined;
  #server: ViteDevServer | undefined;

  constructor(vite: Vite, root: string, base: string, config: ResolvedConfig) {
    this.basePath = base;
    this.#vite = vite;
    this.#root = root;
    this.#base = base + DEV_PREFIX;
    this.#firstConfig = config;
  }

  /** A running server reads its config again when that is edited. */
  get #config(): ResolvedConfig {
    return this.#server?.config ?? this.#firstConfig;
  }

  #isConfigEdited(): boolean {
    const { configFile = '' } = this.#config;
    return (statOf(configFile)?.ctimeMs ?? 0) > this.#configReadAt;
  }

  entry(name: string): Entry {
    const inputs = inputsOf(this.#config);
    // The edit may list it, and Vite has yet to read that.
    if (!inputs.includes(name) && !this.#isConfigEdited()) {
      fail(
        'UNKNOWN_ASSET',
        `Vite has no entry "${name}". ${suggestNames(name, inputs)} Entries are listed under input in Vite's config.`,
      );
    }
    const own = this.#addressOf(name);
    const client = `${this.#base}@vite/client`;
    if (this.#vite.isCSSRequest(name)) return { styles: [own], scripts: [client], preloads: [] };
    // React's plugin adds this to an index.html, which a site of views does not have.
    const hasReact = this.#config.plugins.some(
      ({ name }) => name === 'vite:react-virtual-preamble',
    );
    const preamble = hasReact ? [`${this.#base}@id/@vitejs/plugin-react/preamble`] : [];
    return { styles: [], scripts: [client, ...preamble, own], preloads: [] };
  }

  componentStyles(): string[] {
    const { root, plugins } = this.#config;
    const files: string[] = plugins.flatMap(({ api }) => api?.componentStyles?.() ?? []);
    return files.map((file) => this.#addressOf(nameFrom(root, file)));
  }

  url(name: string): string {
    const { root, plugins } = this.#config;
    if (inputsOf(this.#config).includes(name)) return this.#addressOf(name);
    if (!statOf(this.#files.get(name) ?? '')) {
      const folders: string[] = plugins.flatMap(({ api }) => api?.assetFolders?.(root) ?? []);
      this.#files = folderFiles(folders, this.#config);
    }
    const listed = this.#files.get(name);
    if (listed) {
      const address = this.#addressOf(nameFrom(root, listed));
      return CODE.test(name) || this.#vite.isCSSRequest(name) ? `${address}?${AS_IS}` : address;
    }
    const file = resolve(root, name);
    if (!statOf(file)?.isFile()) {
      const beside = statOf(dirname(file))?.isDirectory() ? entriesOf(dirname(file)) : [];
      const names = beside.map((each) => nameFrom(root, join(dirname(file), each.name)));
      const near = suggestNames(name, new Set([...this.#files.keys(), ...names]));
      fail('UNKNOWN_ASSET', `There is no file "${name}" in ${root}. ${near}`);
    }
    if (this.#isConfigEdited()) return this.#addressOf(name);
    return fail(
      'UNKNOWN_ASSET',
      `A build may leave out "${name}". It takes the files that are not hidden from the folders in caribou.vite({ assets: folder }). Behind a link that leaves those, it takes only images, fonts, media and documents.`,
    );
  }

  #addressOf(name: string): string {
    const { root } = this.#config;
    const file = resolve(root, name);
    return addressOf(this.#base, isWithin(file, root) ? name : `@fs/${nameFrom('/', file)}`);
  }

  serve(request: IncomingMessage, response: ServerResponse, path: string): boolean {
    if (path.startsWith(DEV_PREFIX)) {
      if (this.#admits(request)) void this.#pass(request, response);
      else response.writeHead(403, { 'content-type': 'text/plain' }).end(ONLY_HERE);
      return true;
    }
    const { publicDir } = this.#config;
    const name = publicDir && fileAt(publicDir, path);
    if (name) sendFile(request, response, join(publicDir, name));
    return !!name;
  }

  /** The application may listen on every interface, which Vite does only if its config says so. */
  #admits({ socket }: IncomingMessage): boolean {
    const { host } = this.#config.server;
    const isOpened = !!host && host !== 'localhost' && !LOOPBACK.test(String(host));
    // A Unix socket, which has a path for its address, has no remote one.
    const isLocal = typeof (socket as { server?: Server }).server?.address() === 'string';
    return isOpened || isLocal || LOOPBACK.test(socket.remoteAddress ?? '');
  }

  async close(): Promise<void> {
    const starting = this.#starting;
    this.#starting = this.#server = undefined;
    await (await starting?.catch(() => undefined))?.close();
  }

  async #pass(request: IncomingMessage, response: ServerResponse): Promise<void> {
    const end = (status: number): void => void response.writeHead(status).end();
    this.#join((request.socket as { server?: Server }).server);
    try {
      // Not before, so that a test or a command that only renders can end.
      this.#starting ??= unwatched(() => this.#vite.createServer(this.#serverConfig()));
      this.#server = await this.#starting;
      this.#server.middlewares(request, response, (error?: unknown) => end(error ? 500 : 404));
    } catch (error) {
      this.#starting = undefined;
      console.error(error);
      end(500);
    }
  }

  #serverConfig(): InlineConfig {
    const configureServer = (): void => {
      this.#configReadAt = Date.now();
    };
    // Vite 8.1 moved the socket's options from `hmr` to `ws`, and warns of the old place.
    const socket = typeof this.#firstConfig.server.ws === 'object' ? 'ws' : 'hmr';
    return {
      ...rootConfig(this.#root),
      base: this.#base,
      appType: 'custom',
      clearScreen: false,
      plugins: [{ name: ASSET_SERVER, configureServer }],
      server: { middlewareMode: true, [socket]: { server: this.#upgrades as Server } },
    };
  }

  /** Gives Vite the socket on which it tells a page of edits. */
  #join(host: Server | undefined): void {
    if (!host || this.#hosts.has(host)) return;
    this.#hosts.add(host);
    // No event says that a server is closing, and it would wait for Vite's sockets for good.
    const timer = setInterval(() => {
      if (host.listening) return;
      clearInterval(timer);
      void this.close();
    }, CLOSING_CHECK_MS).unref();
    host.on('upgrade', (request: IncomingMessage, socket: Duplex, head: Buffer) => {
      if (request.url?.startsWith(this.#base)) {
        if (!this.#admits(request) || !this.#upgrades.emit('upgrade', request, socket, head))
          socket.destroy();
      } else if (host.listenerCount('upgrade') === 1) socket.destroy();
    });
  }
}

/** Naming a root would override the one in the config, so it is named only where it must be. */
function rootConfig(root: string): InlineConfig {
  return root === process.cwd() ? {} : { root };
}

export async function viteAssets(root: string, givenBase: string | undefined): Promise<Source> {
  const vite = await importVite();
  let isFree = false;
  // In development Vite resolves a relative base to "/".
  const noteBase = ({ base = '/', experimental }: InlineConfig): void => {
    isFree = /^(?:\.\/)?$/.test(base) || !!experimental?.renderBuiltUrl;
  };
  const plugins = [{ name: 'caribou:base', config: noteBase }];
  const inline = { ...rootConfig(root), plugins, server: { middlewareMode: true } };
  // A server that runs the application takes the requests for assets before they come here.
  const config =
    appServers.get(root)?.config ?? (await unwatched(() => vite.resolveConfig(inline, 'serve')));
  const ownBase = pathOfBase(config.base.replace(DEV_PREFIX, ''));
  const base = givenBase ? pathOfBase(givenBase) : ownBase;
  // A config often names its CDN only for the build, which then decides.
  const mayDiffer = isFree || (isRemote(givenBase ?? '') && ownBase === '/');
  if (base !== ownBase && (!mayDiffer || appServers.has(root))) {
    fail(
      'INVALID_OPTION',
      `Vite's config has the base "${ownBase}", and loadAssets was given "${givenBase}". Set base in Vite's config alone.`,
    );
  }
  return new ViteSource(vite, root, base, config);
}
