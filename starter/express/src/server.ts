import { once } from 'node:events';
import { app } from './app.ts';
import { announce, explainPort, host, port } from './settings.ts';

export const server = app.listen(port, host);
await once(server, 'listening').catch(explainPort);
announce(server.address());
