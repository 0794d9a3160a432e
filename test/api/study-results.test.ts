import { Readable } from 'node:stream';
import { describe, expect, test, vi } from 'vitest';
import { OPERATOR } from '../../src/actors/actor.ts';
import { deleteStudy } from '../../src/studies/design/deleting.ts';
import { openExport } from '../../src/studies/results/export/exporting.ts';
import { getOutline, readParticipants } from '../../src/studies/results/reading.ts';
import { EXPORT_TABLES } from '../../src/studies/terms.ts';
import { ok, refused } from '../support/caller.ts';
import { passSeconds } from '../support/clock.ts';
import { startSite, uniqueName } from '../support/site.ts';
import { signUpStaff } from '../support/staff.ts';
import { storeParticipants } from '../support/stored-participants.ts';
import { CONSENT, createOneArmStudy, createStudy, joinAndSignUp, joinedVisitor } from '../support/studies.ts';
import { exportedFiles, exportedRows, faultsOf, filesOf, rowsOf } from '../support/study-data.ts';

const site = await startSite();
const organiser = await signUpStaff(site);
const resultsOf = async ({ id }) => (await ok(organiser.get(`/admin/studies/${id}/results`))).results;
const CANCELLED = { ceremony: 'sign_up', method: 'button', outcome: 'cancelled', durationMs: 800 };

describe('the export', () => {
  test('of a study that nobody has joined has every file and header', async () => {
    const study = await createStudy(organiser);
    const files = await exportedFiles(organiser, study);
    expect(Object.keys(files).sort()).toEqual([
      'actions.csv',
      'arms.csv',
      'ceremonies.csv',
      'codebook.md',
      'consents.csv',
      'cues.csv',
      'datapackage.json',
      'participants.csv',
      'tasks.csv',
    ]);
    expect(faultsOf(files)).toEqual([]);
    for (const table of EXPORT_TABLES) expect(files[`${table}.csv`]).toMatch(/^participant,arm,.*\n$/);
  });

  test('gives a table by either name, as the zip has it, and logs each download', async () => {
    const study = await createStudy(organiser, { tasks: [{ goal: 'pay' }] });
    await storeParticipants(site.database, study.id, 3, { prompts: 2, actions: 1 });
    const files = await exportedFiles(organiser, study);
    for (const table of EXPORT_TABLES)
      for (const name of [table, `${table}.csv`]) {
        const { text, headers } = await organiser.get(`/admin/studies/${study.id}/export/${name}`);
        expect(text).toBe(files[`${table}.csv`]);
        expect(headers.get('content-type')).toBe('text/csv; charset=utf-8');
        expect(headers.get('content-disposition')).toBe(
          `attachment; filename="study-${study.id}-${table}.csv"`,
        );
      }
    const { entries } = await ok(organiser.get('/admin/log'));
    const downloads = entries.filter(
      ({ action, studyID }) => action === 'study_exported' && studyID === study.id,
    );
    expect(downloads.map(({ by }) => by.id)).toEqual(Array(9).fill(organiser.id));
  });

  test('refuses an unknown study or table and a link from another site, and logs none of them', async () => {
    const { id } = await createStudy(organiser);
    const log = await ok(organiser.get('/admin/log'));
    for (const rest of ['results', 'export', 'export/tasks'])
      await refused(organiser.get(`/admin/studies/${id + 1}/${rest}`), 404, 'study_not_found');
    await refused(organiser.get(`/admin/studies/${id}/export/users`), 400, 'invalid_field', 'table');
    for (const rest of ['export', 'export/tasks']) {
      const followed = organiser.send('GET', `/admin/studies/${id}/${rest}`, undefined, {
        'sec-fetch-site': 'cross-site',
      });
      await refused(followed, 403, 'foreign_origin');
    }
    expect(await ok(organiser.get('/admin/log'))).toEqual(log);
  });

  test('keeps every wording and setting, and text stays text in a spreadsheet', async () => {
    const settings = {
      hints: ['hybrid', 'security-key'],
      unsignedDailyLimit: 0,
      explanation: '@home; "é", 鍵',
    };
    const study = await createStudy(organiser, { arms: [{ name: '=1+1', weight: 2, settings }] });
    await joinedVisitor(site, study);
    await ok(organiser.patch(`/admin/studies/${study.id}`, { consent: '- First\n- Second' }));
    await joinedVisitor(site, study);
    const files = await exportedFiles(organiser, study);
    expect(faultsOf(files)).toEqual([]);
    expect(rowsOf(files['arms.csv'])).toMatchObject([
      {
        arm: "'=1+1",
        weight: '2',
        autofill: '',
        hints: 'hybrid security-key',
        unsignedDailyLimit: '0',
        explanation: `'@home; "é", 鍵`,
      },
    ]);
    expect(rowsOf(files['consents.csv']).map(({ text }) => text)).toEqual([CONSENT, "'- First\n- Second"]);
    expect(rowsOf(files['participants.csv'])).toMatchObject([
      { arm: "'=1+1", consentVersion: '1', signedUp: 'false', signedUpAt: '' },
      { arm: "'=1+1", consentVersion: '2' },
    ]);
  });

  test("says what each confederate was to do, and not the confederate's name or note", async () => {
    const steps = [{ action: 'pay', amount: 2, text: 'For the pizza', delaySeconds: 86_400 }];
    const confederates = [
      { username: uniqueName(), name: 'Idle Ida' },
      { username: uniqueName(), name: 'Sam Script', balance: 50, steps },
    ];
    const study = await createOneArmStudy(organiser, {}, { confederates });
    const { participant } = await joinAndSignUp(site, study);
    const files = await exportedFiles(organiser, study);
    expect(rowsOf(files['cues.csv'])).toEqual([
      {
        participant,
        arm: 'Only',
        number: '1',
        confederate: '2',
        step: '1',
        deed: 'pay',
        status: 'waiting',
        endedAt: '',
        refusal: '',
      },
    ]);
    expect(Object.values(files).join()).not.toMatch(
      new RegExp(`pizza|Sam Script|${confederates[1].username}`),
    );
  });

  test('has tables that agree, while people join and withdraw', async () => {
    const study = await createStudy(organiser, { tasks: [{ goal: 'pay' }] });
    const leaver = await joinedVisitor(site, study);
    await storeParticipants(site.database, study.id, 101, { prompts: 2, actions: 1 });
    const pieces = [];
    for await (const piece of await openExport(site.database, OPERATOR, study.id)) {
      pieces.push(piece);
      // The second piece is the first page of participants.
      if (pieces.length === 2) await ok(leaver.delete('/study/participant'));
      if (pieces.length <= 4) await joinedVisitor(site, study);
    }
    const files = filesOf(Buffer.concat(pieces));
    const whoIsIn = (table: string) => [
      ...new Set(rowsOf(files[`${table}.csv`]).map((row) => row.participant)),
    ];
    const [first, ...others] = whoIsIn('participants');
    expect([first, others.length]).toEqual([leaver.participant, 101]);
    for (const table of ['ceremonies', 'actions', 'tasks']) expect(whoIsIn(table)).toEqual(others);
    expect(faultsOf(files)).toEqual([]);
  });

  test('fails if the study is deleted meanwhile', async () => {
    const study = await createStudy(organiser);
    await joinedVisitor(site, study);
    const pieces = await openExport(site.database, OPERATOR, study.id, 'participants');
    await ok(organiser.reauthenticate());
    await ok(organiser.delete(`/admin/studies/${study.id}`));
    const readAll = async () => {
      for await (const _piece of pieces);
    };
    await expect(readAll()).rejects.toMatchObject({ code: 'study_not_found' });
  });

  test('fails, as the results and the key do, once a deletion has erased some of the participants', async () => {
    const study = await createStudy(organiser);
    await Promise.all(Array.from({ length: 101 }, () => joinedVisitor(site, study)));
    const path = `/admin/studies/${study.id}`;
    const underWay = await openExport(site.database, OPERATOR, study.id);
    const secondStepFails = Object.create(site.database);
    secondStepFails.transaction = vi
      .fn(() => Promise.reject(new Error('Interrupted.')))
      .mockImplementationOnce((work) => site.database.transaction(work));
    await expect(deleteStudy(secondStepFails, OPERATOR, study.id)).rejects.toThrow('Interrupted.');

    await ok(organiser.reauthenticate());
    for (const part of ['export', 'export/participants', 'results', 'key'])
      await refused(organiser.get(`${path}/${part}`), 409, 'study_being_deleted');
    await refused(organiser.patch(path, { open: true }), 409, 'study_being_deleted');
    await expect(Readable.from(underWay).toArray()).rejects.toMatchObject({ code: 'study_being_deleted' });
    await ok(organiser.delete(path));
  });

  test('counts a prompt as failed only if the passkey was at fault', async () => {
    const study = await createOneArmStudy(organiser);
    const ada = await joinedVisitor(site, study);
    const username = uniqueName();
    const late = ada.newDevice().register(await ada.signUpOptions(username));
    await site.signUp(username);
    await ada.finish(late);
    await ada.signUp(uniqueName());
    const wish = { targetID: organiser.id, amount: (await ada.balance()) + 1, note: 'n' };
    await ada.post('/transactions', { ...wish, assertion: await ada.sign(wish) });
    await ada.post('/transactions', { ...wish, note: 'other', assertion: await ada.sign(wish) });
    await ada.post('/transactions', { ...wish, targetID: 999_999, assertion: await ada.sign(wish) });

    const rows = await exportedRows(organiser, study, 'ceremonies');
    expect(rows.map(({ succeeded, verdict, refusal }) => [succeeded, verdict, refusal])).toEqual([
      ['true', 'accepted', 'username_taken'],
      ['true', 'accepted', ''],
      ['true', 'accepted', 'insufficient_funds'],
      ['false', 'refused', 'signature_mismatch'],
      ['false', 'refused', 'signature_mismatch'],
    ]);
    expect((await resultsOf(study)).arms[0].ceremonies).toMatchObject([
      { ceremony: 'sign_up', refused: 0, succeeded: { count: 2, total: 2 } },
      { ceremony: 'payment_signed', refused: 2, succeeded: { count: 1, total: 3 } },
    ]);
  });

  test('reads fewer participants at a time when they have many rows, and loses none', async () => {
    const study = await createStudy(organiser);
    await storeParticipants(site.database, study.id, 3, { prompts: 0, actions: 1700 });
    const pages = [];
    for await (const page of readParticipants(site.queries, await getOutline(site.queries, study.id), [
      'actions',
    ]))
      pages.push(page.map(({ actions }) => actions.length));
    expect(pages).toEqual([[1700, 1700], [1700]]);
  });
});

describe("a participant's own records", () => {
  const recordsOf = async (caller) => (await ok(caller.get('/study/participant/records'))).records;
  const asCells = (row) =>
    Object.fromEntries(Object.entries(row).map(([name, value]) => [name, String(value ?? '')]));

  test('are their rows of the export, without what gives the experiment away', async () => {
    const study = await createStudy(organiser, { tasks: [{ goal: 'pay' }, { goal: 'recover' }] });
    await joinAndSignUp(site, study);
    const ann = await joinedVisitor(site, study, { externalID: 'recruit-é' });
    await ok(ann.post('/study/events', { events: [CANCELLED] }));
    expect(await recordsOf(ann)).toMatchObject({ externalID: 'recruit-é', ceremonies: [CANCELLED] });

    await ann.signUp(uniqueName());
    await ok(ann.pay(organiser, 3));
    const { participant, externalID, ...lists } = await recordsOf(ann);
    expect(Object.values(lists).map((rows) => rows.length)).toEqual([2, 1, 2]);
    for (const [table, rows] of Object.entries({ participants: [participant], ...lists })) {
      const exported = (await exportedRows(organiser, study, table)).filter(
        (row) => row.participant === ann.participant,
      );
      expect(rows.map(asCells)).toEqual(exported.map(({ arm, withConfederate, ...row }) => row));
    }
  });

  test('need their sign-in once they have an account, and nobody else has any', async () => {
    const ann = await joinAndSignUp(site, await createStudy(organiser));
    await ann.post('/logout');
    await refused(ann.get('/study/participant/records'), 401, 'not_signed_in');
    for (const caller of [site.visitor(), organiser])
      await refused(caller.get('/study/participant/records'), 403, 'not_participant');
  });
});

describe('results', () => {
  test('give no share and no time for an arm that is empty', async () => {
    const none = { count: 0, total: 0, share: null, low: null, high: null };
    const noTime = { count: 0, median: null, low: null, high: null };
    expect(
      (await resultsOf(await createOneArmStudy(organiser, {}, { tasks: [{ goal: 'pay' }] }))).arms,
    ).toEqual([
      {
        name: 'Only',
        joined: 0,
        withdrawn: 0,
        sawPrompt: none,
        signedUp: none,
        tasks: [{ task: 1, goal: 'pay', done: none, secondsTaken: noTime }],
        completed: none,
        signUpSeconds: noTime,
        ceremonies: [],
      },
    ]);
  });

  test('time the sign-up and each task, and follow a small study at once', async () => {
    const study = await createOneArmStudy(organiser, {}, { tasks: [{ goal: 'pay' }] });
    passSeconds(0);
    const ann = await joinedVisitor(site, study);
    expect((await resultsOf(study)).arms).toMatchObject([{ joined: 1, sawPrompt: { count: 0 } }]);
    passSeconds(40);
    await ann.signUp(uniqueName());
    passSeconds(25);
    await ok(ann.pay(organiser, 1));
    expect((await resultsOf(study)).arms).toMatchObject([
      {
        signUpSeconds: { count: 1, median: 40 },
        tasks: [{ secondsTaken: { count: 1, median: 25 } }],
        ceremonies: [
          { ceremony: 'sign_up', method: null, succeeded: { count: 1 }, durationMs: { count: 0 } },
        ],
      },
    ]);
  });

  test('of a large study are kept for some seconds', async () => {
    const study = await createOneArmStudy(organiser);
    await storeParticipants(site.database, study.id, 501);
    const dateCounted = passSeconds(0);
    const counted = { dateCounted, arms: [{ joined: 501 }] };
    expect(await resultsOf(study)).toMatchObject(counted);
    await joinedVisitor(site, study);
    passSeconds(1);
    expect(await resultsOf(study)).toMatchObject(counted);
    passSeconds(1);
    expect(await resultsOf(study)).toMatchObject({ dateCounted: dateCounted + 2, arms: [{ joined: 502 }] });
  });
});
