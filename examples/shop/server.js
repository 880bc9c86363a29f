import { createServer } from 'node:http';
import { app } from './app.js';

const server = createServer(app);
server.on('listening', () =>
  console.log(`The shop is at http://127.0.0.1:${server.address().port}/`),
);
server.on('error', (error) => {
  if (error.code !== 'EADDRINUSE' || process.env.PORT) throw error;
  server.listen(0, '127.0.0.1');
});
server.listen(Number(process.env.PORT ?? 3000), '127.0.0.1');
