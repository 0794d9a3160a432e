import { randomBytes } from 'node:crypto';
import { IMPORTED_FORMAT } from '../accounts/ceremonies/authentication.ts';
import { RP_ID_SETTING } from '../accounts/settings.ts';
import { storeTransactionOn } from '../accounts/store/sql-store.ts';
import { usernameKey } from '../accounts/users/usernames.ts';
import type { Progress } from '../base/progress.ts';
import type { Database } from '../database/database.ts';
import type { Queries } from '../database/dialect.ts';
import { hasRows, loadRows, reserveIds } from '../database/loading.ts';
import type { DatabaseTransaction } from '../database/transaction.ts';
import { Books } from '../ledger/books.ts';
import { searchTermsOf } from '../names/search-terms.ts';
import { sortNameOf } from '../names/sort-name.ts';
import { auditBooks } from '../payments/audit/audit-books.ts';
import { activityOf } from '../payments/feeds/activity.ts';
import { displayNameOf } from '../people/persons.ts';
import { NO_AAGUID } from '../webauthn/authenticator-data.ts';
import { ImportError } from './findings.ts';
import type { Plan } from './plan.ts';

const TRANSFERS_PER_WRITE = 500;
const AUDITED_TABLES = [
  'users',
  'ledger_accounts',
  'ledger_transfers',
  'ledger_entries',
  'transactions',
  'activity',
];

const UNKNOWN_AUTHENTICATOR = {
  counter: 0,
  transports: '[]',
  aaguid: NO_AAGUID,
  attestation_format: IMPORTED_FORMAT,
  attestation_type: 'none',
  backup_eligible: 0,
  backed_up: 0,
};

export async function checkVacant(queries: Queries): Promise<void> {
  if (await hasRows(queries, 'users'))
    throw new ImportError(
      'The database already has accounts. An import keeps ids, so it needs one without any.',
    );
}

/** One transaction, which commits only if the audit passes. */
export async function writePlan(database: Database, plan: Plan, progress: Progress): Promise<void> {
  await checkVacant(database.queries);
  await reserveIds(database, plan.lastIds);
  await database.longTransaction(async (transaction) => {
    const { queries, dialect } = transaction;
    await checkVacant(queries);
    // What an earlier start recorded says nothing of these passkeys.
    await storeTransactionOn(transaction).delete('settings', { name: RP_ID_SETTING });
    async function load(table: string, rows: object[]): Promise<void> {
      let done = 0;
      await loadRows(transaction, table, rows, (count) => {
        done += count;
        progress(`Writing ${table}`, done, rows.length);
      });
    }
    for (const [table, rows] of Object.entries(rowsOfPeople(plan))) await load(table, rows);
    await postHistory(transaction, plan, progress);
    await load('transactions', plan.transactions);
    await loadRows(transaction, 'activity', activityIn(plan), () => progress('Writing activity'));

    await dialect.bulk.refreshStatistics(queries, AUDITED_TABLES);
    for await (const { claim, faults } of auditBooks(queries)) {
      if (faults.length > 0) throw new ImportError(`The imported books would be wrong: ${faults[0]}`);
      progress(`Checked: ${claim}`);
    }
  });
}

function rowsOfPeople({ people, passkeys, friendships, joinedAt, now }: Plan): Record<string, object[]> {
  const living = [...people.values()];
  return {
    users: [...joinedAt].map(([id, created_at]) => {
      const person = people.get(id);
      return {
        id,
        username: person?.username ?? '',
        // No username has this character.
        username_key: person ? usernameKey(person.username) : `#${id}`,
        name: person?.name ?? null,
        handle: person?.handle ?? randomBytes(32),
        created_at,
        updated_at: now,
        deleted_at: person ? null : now,
      };
    }),
    ledger_accounts: [...joinedAt.keys()].map((id) => ({
      id,
      balance: 0,
      closed_at: people.has(id) ? null : now,
    })),
    profiles: living.map((person) => ({
      user_id: person.id,
      first_name: person.first_name,
      last_name: person.last_name,
      sort_name: sortNameOf(displayNameOf(person)),
    })),
    search_terms: living.flatMap((person) =>
      searchTermsOf({ ...person, displayName: displayNameOf(person) }),
    ),
    passkeys: passkeys.map((passkey) => ({
      ...passkey,
      ...UNKNOWN_AUTHENTICATOR,
      created_at: joinedAt.get(passkey.user_id),
      updated_at: now,
    })),
    friendships: friendships.map((friendship) => ({ ...friendship, updated_at: now })),
  };
}

function* activityIn({ transactions }: Plan): Generator<object> {
  for (const row of transactions) yield* activityOf(row);
}

/** Also gives the settled transactions their transfers. */
async function postHistory(transaction: DatabaseTransaction, plan: Plan, progress: Progress): Promise<void> {
  const { steps } = plan;
  for (let done = 0; done < steps.length; done += TRANSFERS_PER_WRITE) {
    progress('Writing the ledger', done, steps.length);
    const some = steps.slice(done, done + TRANSFERS_PER_WRITE);
    const books = new Books();
    await books.lock(
      transaction.queries,
      some.flatMap(({ from, to }) => [from, to]),
    );
    const posted = some.map(({ transaction: row, backdatedTo = plan.now, ...transfer }) => {
      const posting = books.post(transfer, backdatedTo);
      if (posting === 'supply_exhausted')
        throw new ImportError('The balances add up to more than the mint can ever give: 10,000,000,000,000.');
      if (posting === 'insufficient_funds')
        throw new Error(`Account ${transfer.from} was opened with too little.`);
      return { row, posting };
    });
    await books.insertTransfers(transaction);
    await books.writeEntriesAndBalances(transaction);
    for (const { row, posting } of posted) if (row) row.transfer_id = posting.id;
  }
}
