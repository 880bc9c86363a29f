import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { app } from './app.ts';

const server = createServer(app);
server.on('listening', () =>
  console.log(`The shop is at http://127.0.0.1:${(server.address() as AddressInfo).port}/`),
);
server.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code !== 'EADDRINUSE' || process.env.PORT) throw error;
  server.listen(0, '127.0.0.1');
});
server.listen(Number(process.env.PORT ?? 3000), '127.0.0.1');
