// Starts the site on a free port, for as long as the tests that import this run.
import type { AddressInfo } from 'node:net';
import { afterAll } from 'vitest';

process.env.PORT = '0';
process.env.HOST = '127.0.0.1';

const { server } = await import('../src/server.ts');
afterAll(() => void server.close());

export const origin = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
export const { default: views } = await import('../src/views.ts');
