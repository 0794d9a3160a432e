// Who may call each route of the console. `access.test.ts` has all other routes.
import { expect, test } from 'vitest';
import { ok } from '../support/caller.ts';
import { passSeconds } from '../support/clock.ts';
import { setRole } from '../support/commands.ts';
import { operationsOf } from '../support/openapi.ts';
import { startSite } from '../support/site.ts';
import { isAboutRoles, signUpStaff } from '../support/staff.ts';
import { daily } from '../support/standing-orders.ts';
import { createStudy, designOf } from '../support/studies.ts';

const site = await startSite({ backupDownload: true, setupCode: 'the code' });

const [NO, STALE] = ['403 not_allowed', '403 reauthentication_required'];

// What each gets: a member, a former organiser, a moderator, an organiser after 5 minutes, and one with a fresh check.
const STAFF = [NO, NO, '200', '200', '200'];
const ORGANISERS = [NO, NO, NO, '200', '200'];
const CHECKED = [NO, NO, NO, STALE, '200'];

const sending = (body) => () => ({ body });
const ofPupil =
  (body?) =>
  ({ pupil }) => ({ id: pupil.id, body });
const forPupil =
  (more = {}) =>
  ({ pupil }) => ({ body: { userIDs: [pupil.id], amount: 1, note: 'n', ...more } });
const ofOperation = (kind: string) => async (world) =>
  ok(world.organiser.post(`/admin/${kind}`, forPupil()(world).body));

// It starts so late that it never runs here, and so never adds to the log.
const scheduledGrant = (world) => forPupil({ action: 'grant', schedule: daily(1e7) })(world);
const ofSchedule = (body?) => async (world) => {
  const made = await ok(world.organiser.post('/admin/standing-orders', scheduledGrant(world).body));
  return { id: made.standingOrder.id, body };
};

const ofStudy =
  (body?) =>
  async ({ organiser }) => ({ id: (await createStudy(organiser, { name: 'secret' })).id, body });

const invited = async ({ organiser }) => (await ok(organiser.post('/admin/invites'))).invites[0];

async function reported({ pupil, friend }) {
  const paid = await ok(pupil.pay(friend, 1, { note: 'secret' }));
  await ok(friend.post('/reports', { transactionID: paid.id }));
  return { id: paid.id };
}

/** Each request is one that works for an organiser. It is made anew for each caller. */
const ROUTES = {
  'POST /me/organiser': [[NO, NO, NO, STALE, NO], sending({ code: 'the code' })],
  'GET /admin/members': [STAFF],
  'GET /admin/members/{id}': [STAFF, ofPupil()],
  'PATCH /admin/members/{id}': [STAFF, ofPupil({ suspended: true })],
  'PATCH /admin/members/{id} with a name': [ORGANISERS, ofPupil({ firstName: 'Changed' })],
  'PATCH /admin/members/{id} with a role': [CHECKED, ofPupil({ role: 'organiser' })],
  'DELETE /admin/members/{id}': [CHECKED, ofPupil()],
  'POST /admin/members/{id}/recovery': [CHECKED, ofPupil()],
  'GET /admin/groups': [ORGANISERS],
  'PATCH /admin/groups': [ORGANISERS, forPupil({ group: 'Blue', action: 'add' })],

  'POST /admin/grants': [ORGANISERS, forPupil()],
  'POST /admin/charges': [ORGANISERS, forPupil()],
  'POST /admin/grants/{id}/undo': [ORGANISERS, ofOperation('grants')],
  'POST /admin/charges/{id}/undo': [ORGANISERS, ofOperation('charges')],
  'POST /admin/reset': [CHECKED, sending({ balance: 500, note: 'n' })],
  'POST /admin/operations/review': [ORGANISERS, forPupil({ kind: 'charge' })],
  'GET /admin/operations': [ORGANISERS],
  'GET /admin/operations/outcome': [ORGANISERS, () => ({ headers: { 'idempotency-key': 'unused' } })],
  'GET /admin/transactions': [ORGANISERS, reported],
  'GET /admin/transactions/{id}': [ORGANISERS, reported],
  'POST /admin/transactions/{id}/reverse': [
    ORGANISERS,
    async (world) => ({ ...(await reported(world)), body: { note: 'n' } }),
  ],

  'POST /admin/standing-orders': [ORGANISERS, scheduledGrant],
  'GET /admin/standing-orders': [ORGANISERS],
  'GET /admin/standing-orders/outcome': [ORGANISERS, () => ({ headers: { 'idempotency-key': 'unused' } })],
  'GET /admin/standing-orders/{id}': [ORGANISERS, ofSchedule()],
  'GET /admin/standing-orders/{id}/runs': [ORGANISERS, ofSchedule()],
  'PUT /admin/standing-orders/{id}': [ORGANISERS, ofSchedule({ action: 'cancel' })],

  'GET /admin/reports': [STAFF, reported],
  'PUT /admin/reports/{id}': [
    STAFF,
    async (world) => {
      await reported(world);
      const { reports } = await ok(world.organiser.get('/admin/reports'));
      return { id: reports[0].id, body: { action: 'hide' } };
    },
  ],

  'GET /admin/invites': [ORGANISERS],
  'POST /admin/invites': [ORGANISERS],
  'DELETE /admin/invites/{id}': [ORGANISERS, invited],
  'POST /admin/invites/revoke': [
    ORGANISERS,
    async (world) => ({ body: { inviteIDs: [(await invited(world)).id] } }),
  ],
  'GET /admin/cards': [ORGANISERS],
  'GET /admin/cards/groups': [ORGANISERS],
  'POST /admin/roster': [ORGANISERS, sending({ text: 'Ann Archer' })],

  'GET /admin/studies': [ORGANISERS],
  'POST /admin/studies': [ORGANISERS, sending(designOf())],
  'GET /admin/studies/{id}': [ORGANISERS, ofStudy()],
  'PATCH /admin/studies/{id}': [ORGANISERS, ofStudy({ open: false })],
  'DELETE /admin/studies/{id}': [CHECKED, ofStudy()],
  'GET /admin/studies/{id}/confederates': [ORGANISERS, ofStudy()],
  'GET /admin/studies/{id}/key': [CHECKED, ofStudy()],
  'DELETE /admin/studies/{id}/key': [CHECKED, ofStudy()],
  'GET /admin/studies/{id}/results': [ORGANISERS, ofStudy()],
  'GET /admin/studies/{id}/export': [ORGANISERS, ofStudy()],
  'GET /admin/studies/{id}/export/{table}': [ORGANISERS, ofStudy()],

  'GET /admin/overview': [ORGANISERS],
  'GET /admin/audit': [ORGANISERS],
  'POST /admin/audit': [ORGANISERS],
  'GET /admin/balances.csv': [ORGANISERS],
  'GET /admin/movements.csv': [ORGANISERS],
  'GET /admin/backup': [CHECKED],
  'GET /admin/settings': [ORGANISERS],
  'PUT /admin/settings': [CHECKED, sending({ name: 'Changed' })],
  'GET /admin/log': [ORGANISERS],
};

const [former, moderator, stale] = [
  await signUpStaff(site),
  await signUpStaff(site, 'moderator'),
  await signUpStaff(site),
];
await setRole(site, former, 'member');
const [member, friend] = await site.signUpMany(2);

const lastLogEntry = () =>
  site.queries.selectFrom('staff_log').select('id').orderBy('id', 'desc').executeTakeFirst();

test('the table has every route of the console, and the OpenAPI document says which need a fresh check', async () => {
  const documented = (await operationsOf(site))
    .filter(isAboutRoles)
    .map(({ name, description = '' }) => [name, description.includes('reauthentication_required')]);
  // A backup asks for the check only where it is allowed at all, so its summary says that instead.
  const tested = Object.entries(ROUTES)
    .filter(([name]) => !name.includes(' with '))
    .map(([name, [verdicts]]) => [name, verdicts[3] === STALE && name !== 'GET /admin/backup']);
  expect(Object.fromEntries(documented)).toEqual(Object.fromEntries(tested));
});

test.each(Object.entries(ROUTES))('%s', async (name, [expected, aim = () => ({})]) => {
  const [method, pattern] = name.split(' ');
  passSeconds(301);
  const organiser = site.elsewhere(stale);
  await ok(organiser.signIn());
  const recovering = site.elsewhere(organiser);
  await ok(recovering.recover((await organiser.recoveryCodes())[0]));

  async function verdictOf(caller) {
    const { id, body, headers } = await aim({ organiser, friend, pupil: await site.signUp() });
    const logged = await lastLogEntry();
    const {
      status,
      body: answer,
      text,
    } = await caller.send(method, pattern.replace('{id}', id).replace('{table}', 'tasks'), body, headers);
    if (status === 200) return '200';
    expect(text).not.toContain('secret');
    expect(await lastLogEntry()).toEqual(logged);
    return `${status} ${answer.code}`;
  }

  expect([await verdictOf(site.visitor()), await verdictOf(recovering)]).toEqual([
    '401 not_signed_in',
    '403 recovery_only',
  ]);
  for (const person of [member, former, moderator]) await ok(person.reauthenticate());
  const verdicts = [];
  for (const caller of [member, former, moderator, stale, organiser]) verdicts.push(await verdictOf(caller));
  expect(verdicts).toEqual(expected);
});

test('a member is told that they have no role, and is not first asked for a passkey or a valid body', async () => {
  passSeconds(301);
  expect((await member.put('/admin/settings', { signUp: 7 })).body.code).toBe('not_allowed');
});
