import { readdirSync, readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { join, relative } from 'node:path';
import express from 'express';
import { onTestFinished } from 'vitest';
import { folderWith } from '../support/files.js';
import { listen } from '../support/http.js';
import { caribou } from './caribou.js';

const TYPES = {
  css: 'text/css',
  js: 'text/javascript',
  png: 'image/png',
  svg: 'image/svg+xml',
  txt: 'text/plain',
  xml: 'application/xml',
  webmanifest: 'application/manifest+json',
};

export const redirect = (location) => (_, res) => res.writeHead(302, { location }).end();
export const typed = (type, body) => (_, res) => res.setHeader('content-type', type).end(body);
export const links = (...hrefs) => hrefs.map((href) => `<a href="${href}">x</a>`).join('');

/** Serves texts and handlers by their exact address. ORIGIN in a text is the server's own. */
export async function siteWith(routes) {
  const asked = [];
  const site = await listen(
    createServer((req, res) => {
      asked.push(req.url);
      const route = routes[req.url] ?? routes['*'];
      if (typeof route === 'function') return route(req, res);
      if (route === undefined) return res.writeHead(404).end();
      const type = TYPES[/\.(\w+)(?:\?|$)/.exec(req.url)?.[1]] ?? 'text/html; charset=utf-8';
      res.setHeader('content-type', type).end(route.replaceAll('ORIGIN', site.origin));
    }),
  );
  onTestFinished(site.close);
  return { origin: site.origin, asked };
}

/** A plain static server. Like many hosts, it names no encoding. */
export function staticHost(folder) {
  const asHtml = (res) => res.setHeader('content-type', 'text/html');
  const setHeaders = (res, file) => file.endsWith('.html') && asHtml(res);
  const missing = (_, res) => asHtml(res.status(404)).end(readFileSync(join(folder, '404.html')));
  return listen(createServer(express().use(express.static(folder, { setHeaders }), missing)));
}

export function filesIn(folder) {
  const entries = readdirSync(folder, { recursive: true, withFileTypes: true });
  return Object.fromEntries(
    entries
      .filter((entry) => entry.isFile() && entry.name !== '.caribou-export')
      .map((entry) => join(entry.parentPath, entry.name))
      .map((file) => [relative(folder, file), readFileSync(file, 'utf8')]),
  );
}

/** `files` are all those in the project, so that one outside `out` would show. */
export async function exported(routes, flags = '', project = folderWith()) {
  const site = await siteWith(routes);
  const result = await caribou(project, `export ${site.origin} -o out ${flags}`.trim());
  return { ...site, ...result, project, files: filesIn(project) };
}
