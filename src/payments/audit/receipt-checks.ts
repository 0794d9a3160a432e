import { setImmediate as nextTurn } from 'node:timers/promises';
import type { Selectable } from 'kysely';
import { inPages } from '../../api/paging.ts';
import type { Queries } from '../../database/dialect.ts';
import type { Tables } from '../../database/tables.ts';
import { toCredits } from '../../ledger/amounts.ts';
import { type AuditCheck, MAX_FAULTS_PER_CHECK } from '../../ledger/audit.ts';
import { ReceiptError, type VerifiedReceipt, verifyReceipt } from '../../receipts/index.ts';
import { statementHashOf, toReceipt } from '../signing/receipts.ts';
import { payerAndPayeeOf, type TransactionRow } from '../transactions/rows.ts';
import { audiencesWiderThan } from '../transactions/visibility.ts';
import { wasDue } from './standing-order-checks.ts';

const RECEIPTS_PER_READ = 200;

type SignedRow = TransactionRow &
  Selectable<Tables['receipts']> & { actor_name: string; target_name: string };

export const RECEIPT_CHECKS: readonly AuditCheck[] = [
  {
    claim: 'Every signed transaction has its receipt',
    sinceVersion: 4,
    async findFaults(queries) {
      const rows = await queries
        .selectFrom('transactions')
        .leftJoin('receipts', 'transaction_id', 'id')
        .select('id')
        .where('key_fingerprint', 'is not', null)
        .where('transaction_id', 'is', null)
        .orderBy('id')
        .limit(MAX_FAULTS_PER_CHECK)
        .execute();
      return rows.map(({ id }) => `Transaction ${id} counts as signed, yet has no receipt.`);
    },
  },
  {
    claim: 'Every signature holds, and is for its transaction',
    sinceVersion: 4,
    async findFaults(queries) {
      const faults: string[] = [];
      for await (const row of inPages((afterId) => readSigned(queries, afterId))) {
        // A server that audits itself must go on answering between the signatures.
        await nextTurn();
        const fault = await findFault(row);
        if (fault) faults.push(`Transaction ${row.id}, paid by account ${payerAndPayeeOf(row)[0]}, ${fault}`);
        if (faults.length === MAX_FAULTS_PER_CHECK) break;
      }
      return faults;
    },
  },
];

function readSigned(queries: Queries, afterId: number): Promise<SignedRow[]> {
  return queries
    .selectFrom('receipts')
    .innerJoin('transactions', 'transactions.id', 'transaction_id')
    .innerJoin('users as actor', 'actor.id', 'actor_id')
    .innerJoin('users as target', 'target.id', 'target_id')
    .selectAll(['receipts', 'transactions'])
    .select(['actor.username_key as actor_name', 'target.username_key as target_name'])
    .where('transaction_id', '>', afterId)
    .where('transactions.id', '>', afterId)
    .orderBy('transaction_id')
    .limit(RECEIPTS_PER_READ)
    .execute();
}

async function findFault(row: SignedRow): Promise<string | undefined> {
  try {
    const verified = await verifyReceipt(toReceipt(row));
    const differing = differencesOf(row, verified, await isInTime(row, verified));
    return differing.length === 0 ? undefined : `differs from what was signed in: ${differing.join(', ')}.`;
  } catch (error) {
    return `has a receipt that fails. ${error instanceof ReceiptError ? error.message : 'It cannot be read.'}`;
  }
}

/** A single payment must come before its statement expires, and a standing order's not before it is due. */
async function isInTime({ completed_at }: SignedRow, { statement, run }: VerifiedReceipt): Promise<boolean> {
  if (completed_at === null) return false;
  if (!run || !statement.schedule) return completed_at < statement.expires;
  return wasDue(run.due, statement.schedule, completed_at);
}

function differencesOf(
  row: SignedRow,
  { statement, keyFingerprint, run }: VerifiedReceipt,
  isOnTime: boolean,
): string[] {
  const [payerId, payeeId] = payerAndPayeeOf(row);
  const isParty = ({ id, username }: typeof statement.payer, dueId: number): boolean =>
    id === dueId && username.toLowerCase() === (id === row.actor_id ? row.actor_name : row.target_name);
  const matches = {
    payer: isParty(statement.payer, payerId),
    payee: isParty(statement.payee, payeeId),
    amount: statement.amount === toCredits(row.amount),
    note: row.note === (row.note_hidden ? '' : statement.note),
    audience: !audiencesWiderThan(statement.audience).includes(row.audience),
    request: statement.requestID === (row.action === 'pay' ? null : row.id),
    status: row.status === 'settled',
    time: isOnTime,
    'standing order': Boolean(run) === Boolean(row.standing_order_id),
    key: keyFingerprint === row.key_fingerprint,
    hash: statementHashOf(row).equals(row.statement_hash),
  };
  return Object.entries(matches).flatMap(([name, isSame]) => (isSame ? [] : [name]));
}
