import { expect } from 'vitest';
import { sorted } from './books.ts';

const NOTICE_TYPES = { grant: 'grant_received', charge: 'charge_made' };

/** Each is there once, and whole: for each of its people, with their notification, and in the log. */
export function expectOperationsToMatch(
  { transfers, entries, operations, notifications, log },
  done,
  organiser,
) {
  const membersSide = new Map(
    entries.filter(({ account_id }) => account_id > 0).map((row) => [row.transfer_id, row]),
  );
  expect(
    sorted(operations.map(({ id, kind, note, people_count }) => [id, kind, note, people_count])),
  ).toEqual(sorted(done.map(({ id, kind, note, userIDs }) => [id, kind, note, userIDs.length])));
  const moves = transfers.filter(({ kind }) => kind !== 'opening' && kind !== 'payment');
  const forEachPerson = (describe) =>
    sorted(done.flatMap((one) => one.userIDs.map((id) => [one.kind, one.note, id, describe(one)])));
  expect(
    sorted(
      moves.map(({ id, kind, note }) => [
        kind,
        note,
        membersSide.get(id).account_id,
        membersSide.get(id).amount,
      ]),
    ),
  ).toEqual(forEachPerson(({ gain }) => gain));
  const moveById = new Map(moves.map((move) => [move.id, move]));
  const told = notifications.filter(({ transfer_id }) => transfer_id !== null);
  expect(
    sorted(
      told.map(({ transfer_id: id, user_id, type }) => [
        moveById.get(id).kind,
        moveById.get(id).note,
        user_id,
        type,
      ]),
    ),
  ).toEqual(forEachPerson(({ action }) => NOTICE_TYPES[action] ?? action));
  const logged = log.flatMap(({ action, by_id, details }) => {
    const { operationID } = JSON.parse(details);
    return operationID ? [[operationID, action, by_id]] : [];
  });
  expect(sorted(logged)).toEqual(sorted(done.map(({ id, action }) => [id, action, organiser.id])));
}

export function expectReversalsToMatch({ notifications, log }, reversals) {
  const ofKind = (rows, column, describe) =>
    rows
      .filter((row) => row[column] === 'payment_reversed')
      .map(describe)
      .sort();
  expect(ofKind(log, 'action', ({ details }) => JSON.parse(details).transactionID)).toEqual(
    reversals.map(({ original }) => original.acknowledged.id).sort(),
  );
  expect(ofKind(notifications, 'type', (row) => `${row.transaction_id} to ${row.user_id}`)).toEqual(
    reversals
      .flatMap(({ acknowledged, actorId, targetId }) =>
        [actorId, targetId].map((id) => `${acknowledged.id} to ${id}`),
      )
      .sort(),
  );
}

export function expectOversightToMatch({ transactions, log }, attempted) {
  const overseen = new Map(transactions.map(({ note, under_oversight }) => [note, under_oversight === 1]));
  const stored = attempted.filter(({ note }) => overseen.has(note));
  for (const { note, isOverseen, acknowledged } of stored) {
    if (isOverseen !== undefined) expect(overseen.get(note), note).toBe(isOverseen);
    if (acknowledged) expect(overseen.get(note), note).toBe(acknowledged.oversight === true);
  }
  expect(stored.map(({ isOverseen }) => isOverseen)).toEqual(expect.arrayContaining([true, false]));
  expect(log.filter(({ action }) => action === 'settings_changed')).toHaveLength(1);
}
