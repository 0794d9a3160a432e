import { sql } from 'kysely';
import { auditBooks } from '../../src/payments/audit/audit-books.ts';

export async function faultsOf(queries) {
  const all = [];
  for await (const { faults } of auditBooks(queries)) all.push(...faults);
  return all;
}

/** What the audit finds once these statements have changed the books. They are rolled back afterwards. */
export async function faultsAfter(site, statements: string) {
  const transaction = await site.database.untimedQueries.startTransaction().execute();
  try {
    for (const statement of statements.split(';')) await sql.raw(statement).execute(transaction);
    return await faultsOf(transaction);
  } finally {
    await transaction.rollback().execute();
  }
}
