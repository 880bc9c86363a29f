import Router from '@koa/router';
import { caribou as forExpress } from 'caribou/express';
import { caribou as forFastify } from 'caribou/fastify';
import { caribou as forHono } from 'caribou/hono';
import { caribou as forKoa } from 'caribou/koa';
import express5 from 'express';
import express4 from 'express4';
import fastify from 'fastify';
import { Hono } from 'hono';
import Koa from 'koa';
import mount from 'koa-mount';
import { beforeAll, describe, expect, test } from 'vitest';
import { send } from '../support/http.js';
import { turn } from '../support/streams.js';
import { view, viewsWith } from '../support/views.js';
import { serve } from './serve.js';

// The link is made after the handler has returned.
const PAGE = ['link', { load: turn }, { stream: true }];

let views;
beforeAll(async () => {
  ({ views } = await viewsWith(view('link', "br(); defer(props.load, () => self.uriFor('/x'))")));
});

async function prefixAt(app, path) {
  const origin = await serve(app);
  return (await send(origin + path)).text.replace(`<br>${origin}`, '').replace(/\/x$/, '');
}

const koaPage = (ctx) => ctx.render(...PAGE);
const koaRoutes = (prefix) => new Router({ prefix }).get(['/', '/page/:id'], koaPage);
const koaWith = (...all) => all.reduce((app, each) => app.use(each), new Koa().use(forKoa(views)));
const honoRoutes = () =>
  new Hono().use(forHono(views)).on('GET', ['/', '/page/:id'], (c) => c.render(...PAGE));

const onExpress = (express) => () => {
  const shop = express.Router().get(['/', '/page/:id'], (_, res) => res.view(...PAGE));
  return express().use(forExpress(views)).use('/t/:tenant', express().use('/shop', shop));
};

const onFastify = (prefix, options) => () => {
  const shop = async (scope) => {
    for (const path of ['/', '/page/:id']) scope.get(path, (_, reply) => reply.view(...PAGE));
  };
  return fastify(options)
    .register(forFastify, { views })
    .register(async (tenant) => void tenant.register(shop, { prefix: '/shop' }), { prefix });
};

describe.each(
  Object.entries({
    'Express 4': onExpress(express4),
    'Express 5': onExpress(express5),
    Fastify: onFastify('/t/:tenant'),
    'Fastify, with a pattern': onFastify('/t/:tenant(^[^/]+$)/'),
    Hono: () => new Hono().route('/t/:tenant', new Hono().route('/shop', honoRoutes())),
    'Hono’s mount': () =>
      new Hono().mount('/t', new Hono().route('/:tenant/shop', honoRoutes()).fetch),
    'a Koa router': () => koaWith(koaRoutes('/t/:tenant/shop').routes()),
    'a Koa router with optional parts': () =>
      koaWith(koaRoutes('/t/:tenant/shop{/v:version}').routes()),
    'a mounted Koa router': () => koaWith(mount('/t', koaRoutes('/:tenant/shop').routes())),
    'nested Koa routers': () =>
      koaWith(new Router({ prefix: '/t' }).use('/:tenant', koaRoutes('/shop').routes()).routes()),
    'a nested Koa router that uses the adapter': () => {
      const shop = new Router().use(forKoa(views)).get(['/', '/page/:id'], koaPage);
      return koaWith(new Router().use('/t/:tenant/shop', shop.routes()).routes());
    },
  }),
)('%s', (_, makeApp) => {
  test.each([
    ['/t/acme/shop', '/page/1?next=/a/b'],
    ['/t/acme/shop', ''],
    ['/t/shop/shop', '/page/shop'],
    ['/t/caf%C3%A9%20%3F/shop', '/page/1'],
  ])('links start with %s, for %j', async (prefix, rest) => {
    expect(await prefixAt(makeApp(), prefix + rest)).toBe(prefix);
  });
});

test('Fastify may ignore doubled slashes', async () => {
  const app = onFastify('/t/:tenant', { routerOptions: { ignoreDuplicateSlashes: true } })();
  expect(await prefixAt(app, '/t//acme/shop/page/1')).toBe('/t/acme/shop');
});

test.each([
  ['/a/b/page', '/a/b'],
  ['/a/b', '/a/b'],
  ['/a/b/', '/a/b'],
  ['/a/passed/page', '/a'],
  ['/passed/page', ''],
])('under nested Koa mounts, %s has the prefix %j', async (path, prefix) => {
  const passed = mount('/passed', (_, next) => next());
  const app = koaWith(mount('/a', [mount('/b', koaPage), passed, koaPage]), passed, koaPage);
  expect(await prefixAt(app, path)).toBe(prefix);
});

test('a Koa router that did not match adds no prefix', async () => {
  expect(await prefixAt(koaWith(koaRoutes('/api').routes(), koaPage), '/api/other')).toBe('');
});
