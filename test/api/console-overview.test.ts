import { randomBytes } from 'node:crypto';
import { Readable } from 'node:stream';
import { buffer } from 'node:stream/consumers';
import { parse } from 'csv-parse/sync';
import { sql } from 'kysely';
import { describe, expect, test } from 'vitest';
import { OPERATOR } from '../../src/actors/actor.ts';
import { decodeBackup } from '../../src/backup/decode.ts';
import { restoreBackup } from '../../src/backup/restore.ts';
import { DAY_SECONDS, nowSeconds } from '../../src/base/time.ts';
import { openDatabase } from '../../src/database/open.ts';
import { Backups } from '../../src/organising/downloads/backups.ts';
import { saveNewRun } from '../../src/organising/overview/audit-records.ts';
import { Audits } from '../../src/organising/overview/audits.ts';
import { readBalanceSpread } from '../../src/organising/overview/balance-spread.ts';
import { ok, refused } from '../support/caller.ts';
import { passSeconds } from '../support/clock.ts';
import { queueOn, setSuspended } from '../support/commands.ts';
import { atEnd } from '../support/scratch.ts';
import { newDatabaseUrl, startSite } from '../support/site.ts';
import { groupOf, signUpStaff } from '../support/staff.ts';
import { PATIENTLY } from '../support/waiting.ts';

async function startClass(options = {}) {
  const site = await startSite(options);
  const teacher = await signUpStaff(site);
  const logged = async (action: string) =>
    (await ok(teacher.get('/admin/log?limit=100'))).entries.filter((entry) => entry.action === action);
  return { site, teacher, logged };
}

const forPeople = (people, amount, note = 'Why') => ({ userIDs: people.map(({ id }) => id), amount, note });

describe('the overview', async () => {
  const { site, teacher } = await startClass();
  const read = (query = '') => ok(teacher.get(`/admin/overview${query}`));

  test('of a new site has no members, and nothing that needs attention', async () => {
    expect(await read()).toEqual({
      membersCount: 0,
      staffCount: 1,
      sharedAccountsCount: 0,
      circulation: 500,
      payments: Array(30).fill({ day: expect.any(String), count: 0 }),
      balances: [],
      attention: { openReports: 0, overdrawn: 0, suspended: 0, openRosterInvites: 0 },
      audit: { status: 'idle' },
      allowsBackupDownload: false,
    });
    await refused(teacher.get('/admin/overview?timeZone=Mars'), 400, 'invalid_field', 'timeZone');
  });

  test('counts members, money and what needs attention, and no outlier widens the bins', async () => {
    const [rich, poor, gone, ...others] = await site.signUpMany(9);
    for (const [place, other] of others.entries())
      await ok(teacher.post('/admin/grants', forPeople([other], 10 * (place + 1))));
    await ok(teacher.post('/admin/grants', forPeople([rich], 1_000_000)));
    await ok(teacher.post('/admin/charges', forPeople([poor], 500.01)));
    await ok(poor.post('/reports', { userID: rich.id }));
    for (const person of [rich, gone]) await setSuspended(site, person, true);
    await ok(teacher.delete(`/admin/members/${gone.id}`));

    await ok(teacher.post('/admin/invites', {}));
    await ok(teacher.post('/admin/roster', { text: 'Name,Class\nAda King,7B\nBo Li,7B\nCy Lee,8C' }));
    const { cards } = await ok(teacher.get('/admin/cards'));
    await ok(teacher.delete(`/admin/invites/${cards[0].id}`));

    const overview = await read();
    expect(overview).toMatchObject({
      membersCount: 8,
      circulation: 1_004_209.99,
      attention: { openReports: 1, overdrawn: 1, suspended: 1, openRosterInvites: 2 },
    });
    expect(overview.balances).toEqual([
      { below: 510, count: 1 },
      ...[510, 520, 530, 540, 550, 560].map((from) => ({ from, below: from + 10, count: 1 })),
      { from: 570, count: 1 },
    ]);
  });

  test("counts each payment on its day in the caller's time zone, and nothing else", async () => {
    const elevenAtNight = DAY_SECONDS - (nowSeconds() % DAY_SECONDS) + 23 * 3600;
    const day = new Date(passSeconds(elevenAtNight) * 1000).toISOString().slice(0, 10);
    const [ada, bo] = await site.signUpMany(2);
    await ok(ada.pay(bo, 1));
    await ok(bo.answer(await ok(ada.request(bo, 2)), 'approve'));
    await ok(ada.request(bo, 3));
    expect((await read()).payments.at(-1)).toEqual({ day, count: 2 });
    await ok(ada.pay(bo, 1));
    passSeconds(2 * 3600);
    await ok(ada.pay(bo, 1));
    const lastCounts = async (query) => (await read(query)).payments.slice(-3).map(({ count }) => count);
    expect(await lastCounts('')).toEqual([0, 3, 1]);
    expect(await lastCounts('?timeZone=Asia/Tokyo')).toEqual([0, 0, 4]);
    expect(await lastCounts('')).toEqual([0, 3, 1]);
  });

  test('bins every member of a site that is larger than the sample', async () => {
    const { database, queries } = await startSite();
    const accounts = Array.from({ length: 1200 }, (_, place) => ({ id: place + 1, balance: place * 100 }));
    await database.transaction(({ insertRows }) => insertRows('ledger_accounts', accounts));
    expect(await readBalanceSpread(queries, 0)).toEqual(
      [0, 200, 400, 600, 800, 1000].map((from) => ({ from, below: from + 200, count: 200 })),
    );
  });
});

describe('an audit from the console', async () => {
  const { site, teacher, logged } = await startClass();
  const second = await startSite({ databaseUrl: site.databaseUrl });
  const [ada, bo] = await site.signUpMany(2);
  await ok(ada.paySigned(bo, 77.77, { audience: 'private' }));
  const readElsewhere = async () => (await ok(second.admit(teacher).get('/admin/audit'))).audit;
  async function runAudit() {
    expect((await ok(teacher.post('/admin/audit'))).audit.status).toBe('running');
    await expect.poll(async () => (await readElsewhere()).status, PATIENTLY).toBe('idle');
    return (await readElsewhere()).result;
  }

  test('makes all the checks of the command, and every server gives its result', async () => {
    const checksCount = (await site.audit()).report.match(/^ok /gm).length;
    const result = await runAudit();
    expect(result).toEqual({ ok: true, date: expect.any(Number), checksCount, failures: [] });
    expect((await ok(teacher.get('/admin/overview'))).audit).toEqual({ status: 'idle', result });
    expect(await logged('audit_started')).toMatchObject([{ by: { id: teacher.id } }]);
  });

  test('names the claims that failed, and no party or amount', async () => {
    await sql`update transactions set amount = amount + 1`.execute(site.queries);
    const result = await runAudit();
    await sql`update transactions set amount = amount - 1`.execute(site.queries);
    expect(result.ok).toBe(false);
    expect(result.failures).toContainEqual({
      claim: 'Every signature holds, and is for its transaction',
      faultsCount: 1,
    });
    expect(JSON.stringify(result)).not.toMatch(/77\.7|account \d/i);
  });

  test('is not started beside another, until the server of that one has been silent for a minute', async () => {
    const now = passSeconds(0);
    await saveNewRun(site.queries, { id: 'of-a-dead-server', startedAt: now - 5, aliveAt: now });
    const before = await logged('audit_started');
    const { audit } = await ok(teacher.post('/admin/audit'));
    expect(audit).toMatchObject({ status: 'running', dateStarted: now - 5 });
    expect(await logged('audit_started')).toEqual(before);
    passSeconds(60);
    expect(await readElsewhere()).toEqual({ ...audit, status: 'interrupted' });
    expect(await runAudit()).toMatchObject({ ok: true, date: now + 60 });
  });

  test('ends when its server stops, and leaves the last result', async () => {
    const { result } = await readElsewhere();
    const audits = new Audits(site.database, console);
    await audits.start(OPERATOR);
    await audits.stop();
    expect(await readElsewhere()).toEqual({ status: 'interrupted', dateStarted: expect.any(Number), result });
  });

  test('reads a snapshot that takes no connection of the pool, and can write nothing', async () => {
    const database = await openDatabase(site.databaseUrl, { poolSize: 1 });
    atEnd(() => database.close());
    const count = async (queries) => (await queries.selectFrom('transactions').select('id').execute()).length;
    const reading = database.snapshotApart(async (queries) => {
      const before = await count(queries);
      await queueOn(database).create(ada.id, { targetID: bo.id, amount: 1, note: 'Meanwhile' });
      expect([await count(queries), await count(database.queries)]).toEqual([before, before + 1]);
      await queries.deleteFrom('likes').execute();
    }, new AbortController().signal);
    await expect(reading).rejects.toThrow(/read.?only/i);
  });

  test('runs on a database in memory too', async () => {
    const database = await openDatabase('sqlite::memory:');
    const audits = new Audits(database, console);
    await audits.start(OPERATOR);
    await audits.stop();
    const names = await database.queries.selectFrom('settings').select('name').execute();
    await database.close();
    expect(names).toEqual([{ name: 'audit_result' }]);
  });
});

describe('the CSV files', async () => {
  const { site, teacher, logged } = await startClass();
  const [ada, bo] = [await site.signUp('ada'), await site.signUp('bo')];
  async function download(path: string, delimiter = ',') {
    const { status, text } = await teacher.get(path);
    expect(status, text).toBe(200);
    return parse(text, { columns: true, delimiter });
  }

  test("list everyone's balance, or a group's, with names as text", async () => {
    await ok(ada.put('/me', { firstName: '=1+1', lastName: 'Lee; "Jr"' }));
    await ok(teacher.post('/admin/charges', forPeople([ada], 512.5, '@rent')));
    await groupOf(teacher, [ada], '7B');
    const all = await download('/admin/balances.csv');
    expect(all.map((line) => [line.Username, line.Role, line.Balance])).toEqual([
      [teacher.username, 'organiser', '500.00'],
      ['ada', 'member', '-12.50'],
      ['bo', 'member', '500.00'],
    ]);
    expect(await download('/admin/balances.csv?group=7b&separator=semicolon', ';')).toEqual([
      {
        ID: String(ada.id),
        Username: 'ada',
        Name: `'=1+1 Lee; "Jr"`,
        'First name': "'=1+1",
        'Last name': 'Lee; "Jr"',
        Groups: '7B',
        Role: 'member',
        Suspended: 'no',
        Balance: '-12,50',
      },
    ]);
    await refused(teacher.get('/admin/balances.csv?group=8C'), 404, 'group_not_found', 'group');
    expect((await logged('balances_downloaded')).map(({ group }) => group)).toEqual(['7B', undefined]);
  });

  test('have what is disclosed to organisers, and nothing of any other payment', async () => {
    const onlooker = await site.signUp('cy');
    await queueOn(site.database).grant([ada.id], 10_000, 'Wages');
    const pay = (amount, note, audience) => ok(bo.pay(ada, amount, { note, audience }));
    await pay(1.01, 'Private', 'private');
    await pay(2.02, 'Public', 'public');
    const seen = await pay(3.03, 'Seen', 'public');
    await ok(onlooker.post('/reports', { transactionID: seen.id }));
    await ok(teacher.post(`/admin/transactions/${seen.id}/reverse`, { note: 'Back' }));
    await ok(ada.post('/reports', { transactionID: (await pay(4.04, 'Rude', 'private')).id }));
    const { reports } = await ok(teacher.get('/admin/reports'));
    const rude = reports.find(({ transaction }) => transaction.note === 'Rude');
    await ok(teacher.put(`/admin/reports/${rude.id}`, { action: 'hide' }));
    await ok(teacher.put('/admin/settings', { oversight: true }));
    await ok(ada.answer(await ok(bo.request(ada, 5.05, { note: 'Overseen' })), 'approve'));
    await ok(bo.request(ada, 6.06, { note: 'Pending' }));

    const lines = await download('/admin/movements.csv');
    expect(Object.keys(lines[0])).not.toContain('Balance');
    const brief = ({ Type, Note, Amount, By, ...line }) =>
      [
        Type,
        line['From username'] || line['From name'],
        line['To username'] || line['To name'],
        Note,
        Amount,
        By,
      ].join();
    expect(lines.map(brief)).toEqual([
      `opening,The mint,${teacher.username},,500.00,`,
      'opening,The mint,ada,,500.00,',
      'opening,The mint,bo,,500.00,',
      `charge,ada,The mint,'@rent,512.50,${teacher.username}`,
      'opening,The mint,cy,,500.00,',
      'grant,The mint,ada,Wages,100.00,Command line',
      'payment,bo,ada,Seen,,',
      `reversal,ada,bo,Back,,${teacher.username}`,
      'payment,bo,ada,,4.04,',
      'request,ada,bo,Overseen,5.05,',
    ]);
  });

  test('keep to the days that were asked for, over many steps', async () => {
    const day = new Date(passSeconds(3 * DAY_SECONDS) * 1000).toISOString().slice(0, 10);
    const queue = queueOn(site.database);
    const notes = Array.from({ length: 810 }, (_, place) => `No. ${place}`);
    await Promise.all(notes.map((note) => queue.create(bo.id, { targetID: ada.id, amount: 0.01, note })));
    const path = `/admin/movements.csv?from=${day}&to=${day}`;
    expect((await download(path)).map(({ Note }) => Note)).toEqual(notes);
    expect(await download('/admin/movements.csv?to=2001-01-01')).toEqual([]);
    const before = await logged('movements_downloaded');
    await refused(teacher.get('/admin/movements.csv?from=soon'), 400, 'invalid_field', 'from');
    expect(await logged('movements_downloaded')).toEqual(before);
  });

  test('and the backup is refused unless the operator allows it, before any passkey check', async () => {
    passSeconds(600);
    const { body } = await refused(teacher.get('/admin/backup'), 403, 'not_allowed');
    expect(body.error).toContain('BACKUP_DOWNLOAD');
  });
});

describe('a backup from the console', async () => {
  const { site, teacher, logged } = await startClass({ backupDownload: true });

  test('restores the site, with its own entry in the log', async () => {
    const ada = await site.signUp();
    await ok(ada.paySigned(teacher, 12));
    const response = await fetch(`${site.url}/admin/backup`, { headers: teacher.jar.header });
    expect(response.headers.get('content-disposition')).toMatch(/^attachment; filename=".+\.jsonl\.gz"$/);
    expect(response.headers.get('cache-control')).toContain('no-store');
    const bytes = Buffer.from(await response.arrayBuffer());
    const databaseUrl = await newDatabaseUrl();
    const database = await openDatabase(databaseUrl);
    await restoreBackup(database, await decodeBackup(Readable.from([bytes])), {
      replace: false,
      progress() {},
    });
    await database.close();
    const copy = await startSite({ databaseUrl });
    expect(await copy.admit(ada).balance()).toBe(488);
    expect((await copy.audit()).isRight).toBe(true);
    expect((await ok(copy.admit(teacher).get('/admin/log'))).entries[0].action).toBe('backup_downloaded');
  });

  test('needs a fresh passkey check', async () => {
    passSeconds(600);
    await refused(teacher.get('/admin/backup'), 403, 'reauthentication_required');
    expect(await logged('backup_downloaded')).toHaveLength(1);
  });

  test.each(['backup', 'balances.csv', 'movements.csv'])(
    'and no link elsewhere starts /admin/%s',
    async (name) => {
      const get = (headers, method = 'GET') => teacher.raw(method, `/admin/${name}`, undefined, headers);
      const before = await ok(teacher.get('/admin/log'));
      for (const headers of [
        { 'sec-fetch-site': 'cross-site' },
        { 'sec-fetch-site': 'same-site' },
        { 'sec-fetch-site': 'none' },
        { accept: 'text/html,*/*' },
        { origin: 'https://elsewhere.example' },
      ])
        await refused(get(headers), 403, 'foreign_origin');
      expect((await get({}, 'HEAD')).status).not.toBe(200);
      expect(await ok(teacher.get('/admin/log'))).toEqual(before);
      expect((await get({ 'sec-fetch-site': 'same-origin' })).status).toBe(200);
    },
  );

  test('is sent to one reader at a time, and one who stalls or leaves gives way', async () => {
    const filling = Array.from({ length: 40 }, (_, place) => ({
      name: `filling ${place}`,
      value: randomBytes(30_000).toString('hex'),
    }));
    await site.queries.insertInto('settings').values(filling).execute();
    const impatient = new Backups(site.database, true, 200);
    const stalled = await impatient.open(OPERATOR);
    await expect(impatient.open(OPERATOR)).rejects.toMatchObject({ status: 409, code: 'backup_running' });
    await expect.poll(() => stalled.destroyed, PATIENTLY).toBe(true);
    await expect(buffer(stalled)).rejects.toThrow();
    (await impatient.open(OPERATOR)).destroy();

    const patient = new Backups(site.database, true);
    (await patient.open(OPERATOR)).destroy();
    const readWhole = async () => (await buffer(await patient.open(OPERATOR))).length;
    await expect.poll(readWhole, PATIENTLY).toBeGreaterThan(1_200_000);
  });
});
