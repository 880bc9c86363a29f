import { once } from 'node:events';
import { serve } from '@hono/node-server';
import { app } from './app.ts';
import { announce, explainPort, host, port } from './settings.ts';

export const server = serve({ fetch: app.fetch, port, hostname: host });
await once(server, 'listening').catch(explainPort);
announce(server.address());
