// Runs npm and a site as a user does.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { expect, vi } from 'vitest';
import { freePort } from './http.js';

export const QUIET_NPM = {
  ...process.env,
  npm_config_prefer_offline: 'true',
  npm_config_audit: 'false',
  npm_config_fund: 'false',
  // Wrangler would ask Cloudflare for sample data and npm for a newer version, and send reports.
  CLOUDFLARE_CF_FETCH_ENABLED: 'false',
  WRANGLER_HIDE_BANNER: 'true',
  WRANGLER_SEND_METRICS: 'false',
  WRANGLER_SEND_ERROR_REPORTS: 'false',
  // Vitest sets these for itself, and a site would take them for its own.
  NODE_ENV: undefined,
  VITEST: undefined,
};

/** Starts a site in a process group of its own, since npm and a shell stand between the test and the server. */
export async function startSite(command, cwd, port) {
  const env = { ...QUIET_NPM, PORT: port ?? (await freePort()) };
  const child = spawn(command, { cwd, env, shell: true, detached: true });
  const closed = once(child, 'close');
  let printed = '';
  for (const stream of [child.stdout, child.stderr]) stream.on('data', (text) => (printed += text));
  const origin = `http://127.0.0.1:${env.PORT}`;
  const stop = () => process.kill(-child.pid) && closed;
  await vi
    .waitFor(() => expect(printed).toContain(origin), 60_000)
    .catch((error) => {
      stop();
      throw error;
    });
  return { origin, stop, printed: () => printed };
}
