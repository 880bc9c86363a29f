// Serves the 100-card page at /ENGINE on the framework named on the command line.
import { pathToFileURL } from 'node:url';
import { renderBytes } from 'caribou';
import express from 'express';
import fastify from 'fastify';
import { workloads } from '../data/workloads.js';
import { builtFile, engines } from '../engines/index.js';

const TYPE = 'text/html; charset=utf-8';
const [framework, ...names] = process.argv.slice(2);
const inputs = workloads.find(({ name }) => name === 'cards-100').makeInputs();
const app = framework === 'fastify' ? fastify() : express();

for (const engine of engines.filter(({ name }) => names.includes(name))) {
  const { cards } = await import(pathToFileURL(builtFile(engine)));
  let next = 0;
  const body = () => {
    const input = inputs[next++ % inputs.length];
    if (!engine.isOurs) return cards(input);
    const { buffer } = renderBytes(() => cards(input));
    return Buffer.from(buffer);
  };
  app.get(`/${engine.name}`, (_request, response) => void response.type(TYPE).send(body()));
}

if (framework === 'fastify') {
  console.log(await app.listen({ host: '127.0.0.1', port: 0 }));
} else {
  const server = app.listen(0, '127.0.0.1', () =>
    console.log(`http://127.0.0.1:${server.address().port}`),
  );
}
