import { app } from './app.ts';
import { announce, explainPort, host, port } from './settings.ts';

await app.listen({ port, host }).catch(explainPort);
export const { server } = app;
announce(server.address());
