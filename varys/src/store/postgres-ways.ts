// The ways to connect that an address allows, as psql would try them. The driver knows only one.
import { existsSync, readFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';
import { unescape as percentDecoded } from 'node:querystring';
import type { ConnectionOptions, SecureVersion } from 'node:tls';
import pg from 'pg';
import type { PostgresAddress } from './address.ts';
import { PASSED_ON, refuse, type Settings, settingsOf } from './postgres-settings.ts';

const USES_TLS: Record<string, boolean[]> = {
  disable: [false],
  allow: [false, true],
  prefer: [true, false],
};
const MODE_FOR_SSL: Record<string, string> = {
  0: 'disable',
  false: 'disable',
  'no-verify': 'no-verify',
};

export interface Way {
  /** Reads the certificates' files. */
  config(): pg.PoolConfig;
  /** What this way leaves unchecked, where the address asked for TLS. */
  readonly gap: string | undefined;
}

/** The driver binds a login to the channel if it can, and otherwise gives the password to whoever asks. */
class BoundClient extends pg.Client {
  constructor(config?: pg.ClientConfig) {
    super(config);
    const { connection } = this;
    const emit = connection.emit.bind(connection);
    let isBound = false;
    connection.emit = (event: string, ...args) => {
      if (event === 'authenticationSASLFinal' || event === 'error') isBound = event !== 'error';
      const isUnbound =
        event === 'authenticationSASL'
          ? !args[0].mechanisms.includes('SCRAM-SHA-256-PLUS')
          : !isBound && /Password$|^readyForQuery$/.test(event);
      if (!isUnbound) return emit(event, ...args);
      connection.stream.destroy();
      return emit(
        'error',
        new Error('channel_binding=require, but the server offers no such login'),
      );
    };
  }
}

/** Where libpq looks for a file that no setting names. */
function usual(name: string): string | undefined {
  return [join(homedir(), '.postgresql', name)].find(existsSync);
}

function tlsOptions(settings: Settings, mode: string, root: string | undefined): ConnectionOptions {
  const read = (file: string | undefined) => (file ? readFileSync(file) : undefined);
  const cert =
    settings.sslcertmode === 'disable' ? '' : (settings.sslcert ?? usual('postgresql.crt'));
  const crl = read(settings.sslcrl ?? (root && usual('root.crl')));
  return {
    rejectUnauthorized: mode === 'verify-full' || !!root,
    ...(mode !== 'verify-full' && { checkServerIdentity: () => undefined }),
    ca: root === 'system' ? undefined : read(root),
    // Node would read only the first list of a file.
    crl: crl && String(crl).split(/(?<=-----END X509 CRL-----)(?=.*-----BEGIN X509 CRL)/s),
    cert: read(cert),
    key: read(cert && (settings.sslkey ?? usual('postgresql.key'))),
    passphrase: settings.sslpassword,
    minVersion: settings.ssl_min_protocol_version as SecureVersion | undefined,
    maxVersion: settings.ssl_max_protocol_version as SecureVersion | undefined,
  };
}

function modeOf({ ssl, sslmode, sslrootcert }: Settings, parameters: URLSearchParams): string {
  if (ssl && !parameters.get('sslmode')) return MODE_FOR_SSL[ssl] ?? 'verify-full';
  // To the driver these ask for TLS, which must not become optional.
  const asksForTls =
    parameters.get('sslrootcert') ||
    parameters.get('sslcert') ||
    parameters.get('sslnegotiation') === 'direct';
  return sslmode ?? (asksForTls || sslrootcert === 'system' ? 'verify-full' : 'prefer');
}

/** In the order to try them. It refuses settings that contradict each other. */
export function waysTo({ base, parameters }: PostgresAddress): Way[] {
  const settings = settingsOf(parameters);
  const query = new URLSearchParams([...parameters].filter(([name]) => name in PASSED_ON));
  const host =
    query.get('host') ||
    percentDecoded(/^postgres:\/\/(?:[^/]*@)?([^/]*)/.exec(base)?.[1] ?? '') ||
    settings.host;
  if (host?.includes(',')) refuse('address lists several hosts. Name one');
  const isSocket = !!host?.startsWith('/');
  const mode = isSocket ? 'disable' : modeOf(settings, parameters);
  const isUnchecked = mode === 'disable' || mode === 'no-verify';
  const root = isUnchecked ? undefined : (settings.sslrootcert ?? usual('root.crt'));
  if (root === 'system' && mode !== 'verify-full')
    refuse('sslrootcert=system needs sslmode=verify-full');
  if (!root && mode === 'verify-ca') refuse('sslmode=verify-ca needs sslrootcert=FILE');
  const checksList = settings.sslcrl && mode !== 'disable';
  if (checksList && !root && mode !== 'verify-full')
    refuse('sslcrl needs sslrootcert=FILE and an sslmode that checks it');
  const needsTls = [
    settings.channel_binding === 'require' && 'channel_binding=require',
    settings.sslnegotiation === 'direct' && 'sslnegotiation=direct',
    !isSocket && settings.ssl && MODE_FOR_SSL[settings.ssl] !== 'disable' && 'ssl parameter',
    checksList && 'sslcrl',
  ].find(Boolean);
  const tries = (USES_TLS[mode] ?? [true]).filter((usesTls) => usesTls || !needsTls);
  if (!tries.length) refuse(`${needsTls} needs TLS, which a socket and sslmode=disable rule out`);
  const isWarned = settings.sslmode === mode && !isUnchecked && mode !== 'verify-full';
  return tries.map((usesTls) => {
    const gap = usesTls
      ? `did not verify the server's ${root ? 'host name' : 'certificate'}`
      : 'connected without TLS, and did not verify the server';
    const config = () => ({
      connectionString: `${base}?${query}`,
      ssl: usesTls && tlsOptions(settings, mode, root),
      sslnegotiation: settings.sslnegotiation as 'postgres' | 'direct' | undefined,
      enableChannelBinding: usesTls && (settings.channel_binding ?? 'disable') !== 'disable',
      Client: settings.channel_binding === 'require' ? BoundClient : pg.Client,
      connectionTimeoutMillis: Math.min(1000 * Number(settings.connect_timeout ?? 3), 2 ** 31 - 1),
      keepAlive: settings.keepalives !== '0',
      keepAliveInitialDelayMillis: 1000 * Number(settings.keepalives_idle ?? 0),
    });
    return { config, gap: isWarned ? `sslmode=${mode} ${gap}` : undefined };
  });
}
