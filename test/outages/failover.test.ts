import { expect, test } from 'vitest';
import { ok, refused } from '../support/caller.ts';
import { administer } from '../support/databases/administer.ts';
import { INSTALLED_KINDS } from '../support/databases/kinds.ts';
import { startOwnDatabase } from '../support/databases/own-database.ts';
import { startPostgres } from '../support/databases/postgres.ts';
import { atEnd } from '../support/scratch.ts';
import { startSite } from '../support/site.ts';
import { PATIENTLY } from '../support/waiting.ts';
import { startWire } from '../support/wire.ts';

async function expectReadOnly(payer, payee) {
  for (const answer of [await payer.get('/readyz'), await payer.pay(payee, 1)]) {
    expect((await refused(answer, 503, 'database_unavailable')).body.error).toMatch(
      /^The database is read-only/,
    );
  }
  await ok(payer.get('/me'));
}

test.runIf(INSTALLED_KINDS.includes('postgres'))(
  'a synchronous PostgreSQL standby takes over with every answered payment, and no server restarts',
  async () => {
    const { server: primary, url } = await startOwnDatabase('postgres');
    const standby = await startPostgres({ standbyOf: primary });
    atEnd(() => standby.remove());
    await administer(url, "alter system set synchronous_standby_names = '*'", 'select pg_reload_conf()');
    await expect
      .poll(() => administer(url, 'select sync_state from pg_stat_replication'), PATIENTLY)
      .toEqual([{ sync_state: 'sync' }]);
    const wire = await startWire(url);
    const site = await startSite({ databaseUrl: wire.url, logLevel: 'silent' });
    const [payer, payee] = await site.signUpMany(2);

    const pay = (n) => payer.pay(payee, 1, {}, { 'idempotency-key': `key ${n}` });
    await ok(pay(0));
    const attempts = Array.from({ length: 100 }, (_, n) => pay(n));
    await Promise.race(attempts);
    await primary.kill();
    const answers = await Promise.all(attempts);
    wire.leadTo(standby.url);
    await expect.poll(async () => (await payer.get('/me')).status, PATIENTLY).toBe(200);
    await expectReadOnly(payer, payee);
    expect((await site.audit()).isRight).toBe(true);

    await administer(standby.url, 'select pg_promote()');
    await ok(payer.get('/readyz'));
    for (const [n, first] of answers.entries()) {
      const again = await ok(pay(n));
      if (first.status === 200) expect(again).toEqual(first.body);
    }
    expect(await payer.balance()).toBe(400);
    expect((await site.audit()).isRight).toBe(true);
  },
);

test.runIf(INSTALLED_KINDS.includes('postgres'))(
  'without its synchronous standby, PostgreSQL acknowledges nothing, and is left with no stuck sessions',
  async () => {
    const { url } = await startOwnDatabase('postgres');
    const site = await startSite({ databaseUrl: url, logLevel: 'silent' });
    const [payer, payee] = await site.signUpMany(2);
    const pay = () => payer.pay(payee, 1, {}, { 'idempotency-key': 'the key' });
    const requireStandby = (name) =>
      administer(
        url,
        `alter system set synchronous_standby_names = '${name}'`,
        'select pg_reload_conf()',
        'select pg_sleep(0.3)',
      );
    const forStuck = (column) =>
      administer(url, `select ${column} from pg_stat_activity where wait_event = 'SyncRep'`);
    await requireStandby('absent');

    const cancelled = pay();
    await expect.poll(() => forStuck('pg_cancel_backend(pid)'), PATIENTLY).toHaveLength(1);
    expect((await cancelled).body.outcome).toBe('unknown');
    // The primary has the payment now, and the standby still does not.
    expect((await pay()).body.outcome).toBe('unknown');
    await expect.poll(() => forStuck('pid'), PATIENTLY).toEqual([]);

    await requireStandby('');
    expect([(await ok(pay())).balance, await payer.balance()]).toEqual([499, 499]);
  },
);

test.runIf(INSTALLED_KINDS.includes('mariadb'))(
  'a MariaDB that is demoted gives 503 until it takes writes again',
  async () => {
    const { url } = await startOwnDatabase('mariadb');
    // read_only does not hold for root.
    await administer(
      url,
      'create user site@localhost',
      `grant all on ${new URL(url).pathname.slice(1)}.* to site@localhost`,
    );
    const site = await startSite({ databaseUrl: url.replace('root@', 'site@'), logLevel: 'silent' });
    const [payer, payee] = await site.signUpMany(2);
    await administer(url, 'set global read_only = 1');
    await expectReadOnly(payer, payee);
    expect((await site.audit()).isRight).toBe(true);
    await administer(url, 'set global read_only = 0');
    await ok(payer.get('/readyz'));
    expect((await ok(payer.pay(payee, 1))).balance).toBe(499);
  },
);
