import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';
import { ROOT } from '../../../test/support/files.js';
import { send } from '../../../test/support/http.js';
import { run, startServer } from '../../../test/support/process.js';

export { folderWith, writeFiles } from '../../../test/support/files.js';
export const MAIN = join(ROOT, 'varys/dist/main.js');

const words = (line) => (Array.isArray(line) ? line : line.split(' ').filter(Boolean));

/** Runs `varys` with the words of `line`. */
export const varys = (cwd, line, options) =>
  run(process.execPath, [MAIN, ...words(line)], { cwd, ...options });

/** Runs it for JSON, and gives that with the exit status as `exit`. */
export async function varysJson(cwd, line, options) {
  const { status, stdout, stderr } = await varys(
    cwd,
    [...words(line), '--format', 'json'],
    options,
  );
  if (!stdout) throw new Error(stderr);
  return Object.defineProperty(JSON.parse(stdout), 'exit', { value: status });
}

export async function startVarys(cwd, line = '', options = {}) {
  const server = await startServer([MAIN, 'serve', '--port', '0', ...words(line)], {
    cwd,
    ...options,
  });
  const request = async (method, path, more) => {
    const response = await send(server.origin + path, { method, ...more });
    const isJson = response.text && response.headers['content-type'] === 'application/json';
    return { ...response, json: isJson ? JSON.parse(response.text) : undefined };
  };
  return {
    ...server,
    request,
    get: (...args) => request('GET', ...args),
    post: (...args) => request('POST', ...args),
  };
}

/** A server that ends with the test. */
export async function serve(...args) {
  const server = await startVarys(...args);
  onTestFinished(() => server.stop('SIGKILL'));
  return server;
}

/** The source of a check file. */
export const checkFile = (name, members) =>
  `import { defineCheck, z } from 'varys';\nexport default defineCheck({ name: '${name}', ${members} });\n`;

export const ECHO = checkFile(
  'Echo',
  `description: 'Gives its input back',
  input: z.object({
    limit: z.number().int().default(100).describe('Most allowed'),
    words: z.array(z.string()).default([]),
    dryRun: z.boolean().default(false),
    verdict: z.enum(['pass', 'warn', 'fail']).default('pass'),
    token: z.string().optional().meta({ secret: true }),
  }),
  info: ({ token, ...input }: { token?: string }) => input,
  test: ({ verdict }) => ({ success: verdict !== 'fail', warning: verdict === 'warn' }),
  summary: ({ words }) => words.join(' ')`,
);

/** Makes `name.key` and `name.pem` in `cwd`, signed by `issuer` or by itself. */
export function makeCertificate(cwd, name, { days = 30, issuer, host } = {}) {
  const args = [
    ...`req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -days ${days} -subj /CN=${name}`.split(
      ' ',
    ),
    ...['-keyout', `${name}.key`, '-out', `${name}.pem`],
    ...(issuer ? ['-CA', `${issuer}.pem`, '-CAkey', `${issuer}.key`] : []),
    ...(host ? ['-addext', `subjectAltName=${host}`] : []),
  ];
  execFileSync('openssl', args, { cwd, stdio: 'pipe' });
  return {
    cert: readFileSync(join(cwd, `${name}.pem`)),
    key: readFileSync(join(cwd, `${name}.key`)),
  };
}
