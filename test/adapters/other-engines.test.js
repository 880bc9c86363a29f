import { join } from 'node:path';
import fastifyView from '@fastify/view';
import { caribou as forExpress } from 'caribou/express';
import { caribou as forFastify } from 'caribou/fastify';
import { caribou as forHono } from 'caribou/hono';
import { caribou as forKoa } from 'caribou/koa';
import ejs from 'ejs';
import express5 from 'express';
import express4 from 'express4';
import fastify from 'fastify';
import { Hono } from 'hono';
import { jsx } from 'hono/jsx';
import { jsxRenderer } from 'hono/jsx-renderer';
import Koa from 'koa';
import { beforeAll, describe, expect, test } from 'vitest';
import { folderWith } from '../support/files.js';
import { send } from '../support/http.js';
import { typeErrors, wrongLines } from '../support/types.js';
import { view, viewsWith } from '../support/views.js';
import { serve } from './serve.js';

const PROPS = { n: 1 };
const [CARIBOU, EJS] = ['<p>u1</p>', 'ejs u1'];

let views;
let root;
beforeAll(async () => {
  const page = 'p(props.user, props.n)';
  ({ views } = await viewsWith({ ...view('moved', page), ...view('both', page) }));
  const template = 'ejs <%= user %><%= n %>';
  root = folderWith({ 'old.ejs': template, 'both.ejs': template });
});

async function pagesOf(app, ...names) {
  const origin = await serve(app);
  return Promise.all(names.map(async (name) => (await send(`${origin}/${name}`)).text));
}

const renderEjs = (name, data) => ejs.renderFile(join(root, `${name}.ejs`), data);

const withEjs = (app) => app.set('view engine', 'ejs').set('views', root);
const withRoute = (app) =>
  app.get('/:name', (req, res) => {
    res.locals.user = 'u';
    res.render(req.params.name, { ...PROPS });
  });

function onFastify(register) {
  const app = fastify();
  const withView = (scope, more) =>
    scope.register(fastifyView, { engine: { ejs }, root, viewExt: 'ejs', ...more });
  const withCaribou = (scope) => scope.register(forFastify, { views });
  const withPages = (scope) =>
    scope.register(async (inner) => {
      inner.get('/:name', (request, reply) => {
        reply.locals.user = 'u';
        return reply.view(request.params.name, PROPS);
      });
    });
  const inScope = (...steps) =>
    app.register(async (scope) => {
      for (const step of steps) step(scope);
    });
  register({ app, withView, withCaribou, withPages, inScope });
  return app;
}

const ejsInHono = (c, next) => {
  c.set('user', 'u');
  c.setRenderer(async (name, data) => c.html(await renderEjs(name, { ...c.var, ...data })));
  return next();
};
const onHono = (...all) =>
  new Hono().use(...all).get('/:name', (c) => c.render(c.req.param('name'), PROPS));

async function ejsInKoa(name, data) {
  this.body = await renderEjs(name, { ...this.state, ...data });
}
const onKoa = (app) =>
  app.use(forKoa(views)).use((ctx) => {
    ctx.state.user = 'u';
    return ctx.render(ctx.path.slice(1), PROPS);
  });

test.each(
  Object.entries({
    'Express 4': () => withRoute(withEjs(express4()).use(forExpress(views))),
    'Express 5': () => withRoute(withEjs(express5()).use(forExpress(views))),
    '@fastify/view first': () => onFastify((f) => f.withPages(f.withCaribou(f.withView(f.app)))),
    '@fastify/view second': () => onFastify((f) => f.withPages(f.withView(f.withCaribou(f.app)))),
    '@fastify/view in the outer scope': () =>
      onFastify((f) => f.withView(f.app) && f.inScope(f.withCaribou, f.withPages)),
    '@fastify/view in the inner scope': () =>
      onFastify((f) => f.withCaribou(f.app) && f.inScope(f.withView, f.withCaribou, f.withPages)),
    'a Hono renderer first': () => onHono(ejsInHono, forHono(views)),
    'a Hono renderer second': () => onHono(forHono(views), ejsInHono),
    'an engine on Koa’s context': () => {
      const app = new Koa();
      app.context.render = ejsInKoa;
      return onKoa(app);
    },
    'an engine in Koa middleware': () =>
      onKoa(new Koa().use((ctx, next) => Object.assign(ctx, { render: ejsInKoa }) && next())),
  }),
)('with %s, Caribou serves its views and EJS the rest', async (_, makeApp) => {
  expect(await pagesOf(makeApp(), 'moved', 'both', 'old')).toEqual([CARIBOU, CARIBOU, EJS]);
});

describe.each([
  [4, express4],
  [5, express5],
])('Express %i', (_, express) => {
  test('a sub-app keeps its own templates, and reaches Caribou’s', async () => {
    const app = express().use(forExpress(views), withRoute(withEjs(express())));
    expect(await pagesOf(app, 'moved', 'both', 'old')).toEqual([CARIBOU, EJS, EJS]);
  });

  test('a file extension picks the other engine, which may call back', async () => {
    const app = express().set('views', root).use(forExpress(views));
    app.get('/json', (_req, res) =>
      res.render('old.ejs', { user: 'u', n: 1 }, (_error, html) => res.json(html)),
    );
    expect(await pagesOf(withRoute(app), 'both.ejs', 'json')).toEqual([EJS, `"${EJS}"`]);
  });
});

test('a Fastify scope that registers @fastify/view keeps its templates', async () => {
  const app = onFastify((f) => f.withCaribou(f.app) && f.inScope(f.withView, f.withPages));
  expect(await pagesOf(app, 'both', 'old')).toEqual([EJS, EJS]);
});

test('Hono renders JSX beside views, with or without its layout', async () => {
  const page = (c) => c.render(jsx('i', null, 'jsx'));
  const layout = jsxRenderer(({ children }) => jsx('main', null, children), { docType: false });
  const app = new Hono().use(forHono(views)).get('/bare', page).use(layout).get('/framed', page);
  app.get('/moved', (c) => c.render('moved', PROPS));
  expect(await pagesOf(app, 'bare', 'framed', 'moved')).toEqual([
    '<i>jsx</i>',
    '<main><i>jsx</i></main>',
    '<p>1</p>',
  ]);
});

test('both engines’ calls type-check', async () => {
  const source = `import view from '@fastify/view'; import fastify from 'fastify';
import { Hono } from 'hono'; import { html } from 'hono/html';
import { caribou } from 'caribou/fastify'; import 'caribou/hono';
import { loadViews } from 'caribou/views';
const app = fastify().register(view, { engine: {} }).register(caribou, { views: await loadViews() });
app.get('/', (_, reply) => reply.view('a', { n: 1 }, { layout: false, stream: true }));
app.get('/', (_, reply) => reply.view<{ n: number }>('a.ejs', { n: 1 }, { layout: 'b.ejs' }));
app.get('/', (_, reply) => reply.viewAsync('a.ejs'));
new Hono().get('/', (c) => c.render(html\`<p>\`)).get('/', (c) => c.render('a'));
app.get('/', (_, reply) => reply.view('a', {}, { straem: true })); // wrong`;
  const errors = await typeErrors(
    { 'use.ts': source },
    {
      packages: ['fastify', '@fastify/view', 'hono', '@types/node'],
      options: { skipLibCheck: true, types: ['node'] },
    },
  );
  expect([...errors.keys()], [...errors.values()].join('\n')).toEqual(wrongLines('use.ts', source));
});
