// Each command and request of the Perl original's announcement.
import { join } from 'node:path';
import { DatabaseSync } from '@photostructure/sqlite';
import { expect, test } from 'vitest';
import { output } from '../../test/support/process.js';
import { folderWith, makeCertificate, serve, varys, varysJson } from './support/varys.js';

test('the service, over HTTPS with a password, and then its database', async () => {
  const cwd = folderWith();
  makeCertificate(cwd, 'server', { host: 'IP:127.0.0.1' });
  await varys(cwd, 'user add admin --password-stdin', { input: 'hush\n' });
  const { origin } = await serve(cwd, '--tls-cert server.pem --tls-key server.key');
  const curl = async (...args) => {
    const printed = await output(
      'curl',
      [
        '-s',
        '--noproxy',
        '*',
        '--cacert',
        'server.pem',
        '-w',
        '%{http_code}',
        ...args,
        `${origin}/DiskUsage`,
      ],
      { cwd },
    );
    return [Number(printed.slice(-3)), JSON.parse(printed.slice(0, -3))];
  };

  expect(await curl()).toEqual([401, { error: 'Authorization required' }]);

  const [status, collected] = await curl('-u', 'admin:hush');
  expect(status).toBe(200);
  expect(collected).toMatchObject({
    input: { check_name: 'DiskUsage', skip: [], test_percent: 60, timestamp: collected.timestamp },
    test_result: null,
  });
  const number = expect.any(Number);
  expect(Object.values(collected.info.partitions)).toContainEqual(
    expect.objectContaining({
      mountpoint: '/',
      total: number,
      usage: number,
      free: number,
      usageper: number,
    }),
  );

  const [failure, tested] = await curl('-u', 'admin:hush', '-d', 'test_percent=0');
  const used = Object.keys(tested.info.partitions).filter(
    (name) => tested.info.partitions[name].usageper > 0,
  );
  expect([failure, tested.test_result]).toEqual([500, { success: false, filled_partitions: used }]);

  const rows = new DatabaseSync(join(cwd, 'checks.sqlite'))
    .prepare('select * from DiskUsage')
    .all();
  expect(rows.map((row) => row.timestamp)).toEqual([collected.timestamp, tested.timestamp]);
});

test('the commands', async () => {
  const cwd = folderWith();
  for (const line of ['', 'commands']) {
    expect(await varys(cwd, line)).toMatchObject({
      status: 0,
      stdout: expect.stringMatching(/diskusage[\s\S]*commands[\s\S]*help/),
    });
  }
  expect((await varys(cwd, 'help diskusage')).stdout).toMatch(
    /--test_percent <number> +Fail above.*\(default: 60\)/,
  );
  expect((await varys(cwd, 'diskusage --run_test --test_percent 80')).stdout).toMatch(
    /^(PASSED|FAILED) {2}DiskUsage.*\n\npartitions:\n.*mountpoint/,
  );
  expect(
    await varysJson(
      cwd,
      'DiskUsage --run-test --test-percent 100 --test_inode_percent 100 --skip /boot',
    ),
  ).toMatchObject({
    input: { test_percent: 100, skip: ['/boot'] },
    test_result: { success: true },
  });
});
