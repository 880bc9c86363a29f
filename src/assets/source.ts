import type { IncomingMessage, ServerResponse } from 'node:http';
import type { ViteDevServer } from 'vite';

/** The plugin that marks a server of Vite's which only serves assets, and runs none of the application. */
export const ASSET_SERVER = 'caribou:asset-server';

/** The servers of Vite's that run an application, by their roots. */
export const appServers: Map<string, ViteDevServer> = new Map();

/** Vite serves any file of the project, so it is kept from the application's own addresses. */
export const DEV_PREFIX = '@assets/';

/** The query that asks Vite's server for a file of the plugin's folders, uncompiled. */
export const AS_IS = 'as-is';

/** The entry that the plugin adds to a build, for the style sheets that the server's code imports. */
export const COMPONENT_STYLES = 'caribou-component-styles.js';

/** In the folder of a build: Vite's manifest, and the plugin's record of what that leaves out. */
export const MANIFEST = '.vite/manifest.json';
export const RECORD = '.vite/caribou.json';

export interface BuildRecord {
  /** Left out if the built files find each other under any base. */
  readonly base?: string | undefined;
  /** All that the build wrote. */
  readonly files: readonly string[];
  /** The manifest's name for each entry, which differs behind a symbolic link. */
  readonly names: Readonly<Record<string, string>>;
}

/** The addresses that one entry needs. */
export interface Entry {
  /** The entry itself, if it is a style sheet. */
  readonly styles: readonly string[];
  /** The sheets that its script imports. Vite's server adds these itself. */
  readonly importedStyles?: readonly string[];
  readonly scripts: readonly string[];
  readonly preloads: readonly string[];
}

/** Vite's server, or its build. Names are paths from Vite's root. */
export interface Source {
  /** The path under which requests for assets come. */
  readonly basePath: string;
  entry(name: string): Entry;
  /** The addresses of the style sheets that templates and components import. */
  componentStyles(): readonly string[];
  url(name: string): string;
  integrity?(address: string): string | undefined;
  /** Says whether it answers. `path` is what follows the base in the request's address. */
  serve(request: IncomingMessage, response: ServerResponse, path: string): boolean;
  close?(): Promise<void>;
}

export function addressOf(base: string, name: string): string {
  return base + encodeURI(name).replace(/[#?]/g, encodeURIComponent);
}

export function pathOfBase(base: string): string {
  return new URL(base, 'http://site').pathname.replace(/\/?$/, '/');
}

/** Whether an address names a host, such as a CDN. */
export function isRemote(address: string): boolean {
  return /^(?:https?:)?\/\//.test(address);
}
