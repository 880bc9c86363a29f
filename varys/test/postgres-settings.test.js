// A connection setting is honoured or refused, never replaced by another.
import { execFileSync } from 'node:child_process';
import { cpSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { sql } from 'kysely';
import { afterEach, beforeAll, expect, test, vi } from 'vitest';
import { PostgresConnection } from '../src/store/postgres.ts';
import { describeWithPostgres } from './support/postgres.js';
import { folderWith, makeCertificate, varys, writeFiles } from './support/varys.js';

afterEach(() => vi.unstubAllEnvs());

function connectionTo(url, env = {}) {
  for (const [name, value] of Object.entries(env)) vi.stubEnv(name, value);
  return new PostgresConnection(url);
}

test.each([
  ['hostaddr=127.0.0.1', 'hostaddr'],
  ['dbname=other', 'dbname'],
  ['service=main', 'service'],
  ['passfile=a', 'passfile'],
  ['require_auth=scram-sha-256', 'require_auth'],
  ['requirepeer=postgres', 'requirepeer'],
  ['sslcrldir=a', 'sslcrldir'],
  ['tcp_user_timeout=9', 'tcp_user_timeout'],
  ['sslmod=require', 'sslmod'],
  ['password=a&hush', 'has a parameter that'],
  ['gssencmode=require', 'gssencmode can only be disable or prefer'],
  ['target_session_attrs=read-write', 'target_session_attrs'],
  ['sslcertmode=require', 'sslcertmode'],
  ['requiressl=1', 'requiressl'],
  ['connect_timeout=5s', 'a whole number'],
  ['host=a,b', 'several hosts'],
  ['sslmode=verify-ca', 'needs sslrootcert'],
  ['sslmode=require&sslrootcert=system', 'needs sslmode=verify-full'],
  ['sslmode=require&sslcrl=a', 'sslcrl needs'],
  ['sslmode=disable&ssl=true', 'needs TLS'],
  ['sslmode=disable&channel_binding=require', 'needs TLS'],
  ['host=/tmp&channel_binding=require', 'needs TLS'],
  ...[
    'PGSERVICE',
    'PGHOSTADDR',
    'PGREQUIREAUTH',
    'PGREQUIRESSL',
    'PGGSSENCMODE',
    'PGTARGETSESSIONATTRS',
  ].map((name) => ['', name, { [name]: '1' }]),
])('?%s is refused for %s', (query, cause, env) => {
  const url = `postgres://127.0.0.1/db?${query}`;
  expect(() => connectionTo(url, { HOME: folderWith(), ...env })).toThrow(cause);
});

describeWithPostgres('with a server that takes TLS', (cluster) => {
  let url;
  const home = folderWith();
  const at = (name) => join(home, name);
  const openssl = (line) => execFileSync('openssl', line.split(' '), { cwd: home, stdio: 'pipe' });

  beforeAll(async () => {
    url = await cluster.newDatabase();
    const root = makeCertificate(home, 'root');
    makeCertificate(home, 'other');
    const server = makeCertificate(home, 'db', { issuer: 'root', host: 'IP:127.0.0.1' });
    makeCertificate(home, 'holder', { issuer: 'root' });
    openssl('pkey -in holder.key -aes128 -passout pass:hush -out locked.key');
    writeFiles(home, {
      'ca.cnf': '[ca]\ndefault_ca=a\n[a]\ndatabase=index\ndefault_md=sha256',
      index: '',
    });
    const asIssuer = (name) => `ca -config ca.cnf -cert ${name}.pem -keyfile ${name}.key`;
    const listBy = (name) => openssl(`${asIssuer(name)} -gencrl -crldays 1`);
    writeFiles(home, { 'none.crl': `${listBy('other')}${listBy('root')}` });
    openssl(`${asIssuer('root')} -revoke db.pem`);
    writeFiles(home, { 'revoked.crl': String(listBy('root')) });
    const logins = { scram: 'scram-sha-256', clear: 'password', hashed: 'md5', varys: 'trust' };
    const rules = Object.entries(logins).map(([role, method]) => `host all ${role} all ${method}`);
    const files = {
      'server.crt': server.cert,
      'server.key': server.key,
      'root.crt': root.cert,
      'pg_hba.conf': [...rules, 'hostssl all holder all cert'].join('\n'),
    };
    for (const text of [
      ...Object.entries(files).map(
        ([file, text]) =>
          `copy (select unnest(string_to_array('${text}', E'\\n'))) to program 'umask 077; cat > ${file}'`,
      ),
      ...['scram', 'clear', 'holder'].map(
        (role) => `create role ${role} superuser login password 'hush'`,
      ),
      "set password_encryption = md5; create role hashed superuser login password 'hush'",
      'alter system set ssl = on',
      "alter system set ssl_ca_file = 'root.crt'",
      "alter system set ssl_max_protocol_version = 'TLSv1.2'",
    ])
      await cluster.query(url, text);
    await cluster.crash();
    await cluster.start();
  });

  /** What the server sees of the connection, or why there is none. */
  async function seen(role, query, env) {
    const connection = connectionTo(`${url.replace('varys:', `${role}:`)}?${query}`, {
      HOME: home,
      ...env,
    });
    const log = vi.spyOn(process.stderr, 'write').mockReturnValue(true);
    const own = sql`select ssl, client_dn, application_name, current_setting('lock_timeout') as lock_timeout
      from pg_stat_ssl join pg_stat_activity using (pid) where pid = pg_backend_pid()`;
    try {
      return (await connection.use((db) => own.execute(db))).rows[0];
    } catch (error) {
      return error.message;
    } finally {
      log.mockRestore();
      await connection.close();
    }
  }

  test('channel_binding=require takes only a login that is bound', async () => {
    expect(await seen('scram', 'channel_binding=require')).toMatchObject({ ssl: true });
    for (const role of ['clear', 'hashed', 'varys']) {
      expect(await seen(role, 'channel_binding=prefer')).toMatchObject({ ssl: true });
      expect(await seen(role, 'channel_binding=require')).toContain('no such login');
    }
    expect(await seen('clear', '', { PGCHANNELBINDING: 'require' })).toContain('no such login');
  });

  test('and then gives no password away', async () => {
    const [{ data_directory: data }] = await cluster.query(url, 'show data_directory');
    const failures = () =>
      readFileSync(join(data, '../log'), 'utf8').split('authentication failed').length;
    const before = failures();
    await seen('clear', 'password=wrong&channel_binding=require');
    // The server logs a wrong password that it gets, as it does this one.
    await seen('clear', 'password=wrong&sslmode=require');
    expect(failures()).toBe(before + 1);
  });

  test('a revoked certificate is refused, with no second try in clear', async () => {
    const trust = `sslrootcert=${at('root.pem')}`;
    expect(await seen('scram', `${trust}&sslcrl=${at('none.crl')}`)).toMatchObject({ ssl: true });
    for (const mode of ['prefer', 'require', 'verify-ca', 'verify-full'])
      expect(await seen('scram', `${trust}&sslmode=${mode}&sslcrl=${at('revoked.crl')}`)).toContain(
        'revoked',
      );
    expect(await seen('scram', `${trust}&sslcrl=${at('missing.crl')}`)).toContain('missing.crl');
    expect(await seen('scram', trust, { PGSSLCRL: at('revoked.crl') })).toContain('revoked');
  });

  test('another authority is not trusted', async () => {
    for (const query of [
      `sslmode=require&sslrootcert=${at('other.pem')}`,
      'sslrootcert=system',
      'ssl=true',
    ])
      expect(await seen('scram', query)).toContain('certificate');
  });

  test("a client's certificate comes from the URL, a variable or the usual place", async () => {
    const holder = { client_dn: '/CN=holder' };
    const locked = `sslmode=require&sslcert=${at('holder.pem')}&sslkey=${at('locked.key')}`;
    expect(await seen('holder', `${locked}&sslpassword=hush`)).toMatchObject(holder);
    const HOME = folderWith();
    cpSync(at('holder.pem'), join(HOME, '.postgresql/postgresql.crt'));
    cpSync(at('holder.key'), join(HOME, '.postgresql/postgresql.key'));
    expect(await seen('holder', '', { HOME })).toMatchObject(holder);
    expect(await seen('holder', 'sslcertmode=disable', { HOME })).toContain(
      'valid client certificate',
    );
    const named = { PGSSLCERT: at('holder.pem'), PGSSLKEY: at('holder.key') };
    expect(await seen('holder', '', named)).toMatchObject(holder);
  });

  test('a least version of TLS holds', async () => {
    expect(await seen('scram', 'sslmode=require&ssl_min_protocol_version=TLSv1.3')).toContain(
      'protocol version',
    );
  });

  test("the session's settings arrive, and the URL's win", async () => {
    const query =
      'application_name=a%20b&options=-c%20lock_timeout%3D7s&sslmode=disable&connect_timeout=9';
    expect(await seen('scram', query, { PGSSLMODE: 'require', PGAPPNAME: 'c' })).toMatchObject({
      ssl: false,
      application_name: 'a b',
      lock_timeout: '7s',
    });
  });

  test('a variable holds the password itself', async () => {
    const cwd = folderWith({
      'varys.yml': `store: ${url.replace('varys:hush', 'scram:${PASSWORD}')}`,
    });
    const history = (PASSWORD) => varys(cwd, 'history', { env: { ...process.env, PASSWORD } });
    expect((await history('hush')).status).toBe(0);
    expect((await history('%68ush')).stderr).toContain('authentication failed');
  });
});
