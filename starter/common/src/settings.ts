/** Whether this is the source that runs, and not its build. */
export const isDev = import.meta.url.endsWith('.ts');

if (isDev && process.env.NODE_ENV === 'production')
  throw new Error('NODE_ENV is "production". Unset it, or use `npm run build` and `npm start`.');

export const port = Number(process.env.PORT || 3000);

// Until it is built the server shows its code, so it answers only this computer.
export const host = process.env.HOST || (isDev ? '127.0.0.1' : '0.0.0.0');

export function explainPort(error: NodeJS.ErrnoException): never {
  if (error.code !== 'EADDRINUSE') throw error;
  console.error(`Port ${port} is already in use. Stop what uses it, or set PORT to another.`);
  process.exit(1);
}

export function announce(address: unknown): void {
  const shown = host === '0.0.0.0' ? '127.0.0.1' : host.includes(':') ? `[${host}]` : host;
  console.log(`Listening on http://${shown}:${(address as { port: number }).port}`);
}
