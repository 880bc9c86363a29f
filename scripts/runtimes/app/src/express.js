// Express is a tree of CommonJS modules, and the part needs the hooks of `caribou/register`.
import { render } from 'caribou';
import express from 'express';
import { observe } from './observe.js';
import { page } from './page.ts';
import part from './unescaped.bou';

const app = express().get('/', async (_, response) => {
  const html = await page();
  response.send(render(() => part({ html })));
});
const server = app.listen(0, '127.0.0.1', async () => {
  const get = () => fetch(`http://127.0.0.1:${server.address().port}/`);
  await observe(async () => (await get()).text());
  server.close();
});
