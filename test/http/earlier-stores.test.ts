// A store that was written for the first release, with a table for each collection that there was then.
import { describe, expect, test } from 'vitest';
import { testAccountStore } from '../../src/accounts/index.ts';
import { openDoor } from '../support/account-doors.ts';
import { ok } from '../support/caller.ts';
import { passSeconds } from '../support/clock.ts';
import { memoryStore } from '../support/memory-store.ts';

const LATER_FIELDS = ['subjectName', 'subjectFormerName', 'subjectCreatedAt', 'endedSessionId', 'shared'];

function withFixedTables(records) {
  const known = (collection) => {
    if (collection === 'endedSessions') throw new Error('no such table');
    return collection;
  };
  const columnsOf = (record) => {
    const columns = Object.entries(record).filter(([field]) => !LATER_FIELDS.includes(field));
    if (columns.length === 0) throw new Error('nothing to set');
    return Object.fromEntries(columns);
  };
  return {
    ...records,
    find: (collection, ...rest) => records.find(known(collection), ...rest),
    insert: (collection, record) => records.insert(known(collection), columnsOf(record)),
    update: (collection, where, changes) => records.update(known(collection), where, columnsOf(changes)),
    delete: (collection, where) => records.delete(known(collection), where),
    purge: (collection, where) => records.purge(known(collection), where),
    transaction: (work) => records.transaction((transaction) => work(withFixedTables(transaction))),
  };
}

describe('it passes the suite', () =>
  testAccountStore({ test, getStore: () => withFixedTables(memoryStore()) }));

test.each([
  ['it ends sign-ins and accounts, and only cannot say why', withFixedTables(memoryStore()), 'unknown'],
  ['a store that opts in can', { ...memoryStore(), keepsEndedSessions: true }, 'account_deleted'],
])('%s', async (_name, store, reason) => {
  const door = await openDoor('the Fetch handler', { store });
  const laptop = await door.signUp('ada');
  const [phone, tablet] = [1, 2].map(() => Object.assign(door.visitor(), { device: laptop.device }));
  for (const other of [phone, tablet]) await ok(other.signIn());
  await ok(laptop.patch(`/me/passkeys/${(await laptop.passkeys())[0].id}`, { name: 'Mine' }));
  await ok(laptop.delete(`/me/sessions/${(await laptop.sessions())[0].id}`));
  expect((await laptop.events())[0].type).toBe('session_ended');
  expect((await tablet.get('/checkAuthentication')).status).toBe(401);
  await ok(laptop.delete('/me'));
  expect(await ok(phone.get('/logout/reason'))).toEqual({ reason });
});

test('it keeps no mark of a shared sign-in or recovery, which still last only while they are used', async () => {
  const door = await openDoor('the Fetch handler', { store: withFixedTables(memoryStore()) });
  const owner = await door.signUp('ada');
  const [signedIn, recovered] = [door.visitor(), door.visitor()];
  const [code] = await owner.recoveryCodes();
  await ok(recovered.post('/recover', { username: 'ada', code, shared: true }));
  await ok(recovered.addPasskey());
  await ok(signedIn.finish(owner.device.authenticate(await signedIn.signInOptions({ shared: true }))));
  for (const [seconds, status] of [
    [870, 200],
    [870, 200],
    [900, 401],
  ]) {
    passSeconds(seconds);
    for (const person of [signedIn, recovered]) expect((await person.get('/who')).status).toBe(status);
  }
  expect(await ok(signedIn.get('/logout/reason'))).toEqual({ reason: 'idle' });
});
