// Keeping signatures, and giving them to the parties.
import type { Selectable } from 'kysely';
import { hashOfText, type SignedText } from '../../accounts/passkeys/signed-texts.ts';
import { ApiError } from '../../api/errors.ts';
import type { Queries } from '../../database/dialect.ts';
import type { Tables } from '../../database/tables.ts';
import { toCredits } from '../../ledger/amounts.ts';
import type { Receipt, ReceiptRun } from '../../receipts/receipt.ts';
import { localTimeOfRun } from '../../receipts/schedule.ts';
import { parseStatement } from '../../receipts/statement.ts';
import { getVisibleRow } from '../transactions/reading.ts';
import { isParty } from '../transactions/visibility.ts';

type ReceiptRow = Selectable<Tables['receipts']>;

/** A signature as the columns of a receipt or of a standing order hold it. */
export type KeptSignature = Pick<ReceiptRow, 'statement' | 'assertion' | 'public_key' | 'algorithm'>;
export type KeptReceipt = KeptSignature & Pick<ReceiptRow, 'run_number'>;

export function keptSignatureOf({ text, response, passkey }: SignedText): KeptSignature {
  return {
    statement: text,
    assertion: JSON.stringify({ id: passkey.credentialId, response }),
    public_key: Buffer.from(passkey.publicKey, 'base64url'),
    algorithm: passkey.algorithm,
  };
}

/** Its unique index rules out using a payment's signature twice, or a standing order's twice for one run. */
export function statementHashOf({ statement, run_number }: KeptReceipt): Buffer {
  return hashOfText(run_number ? `${statement}\n${run_number}` : statement);
}

export function toReceiptRow(transactionId: number, receipt: KeptReceipt): Tables['receipts'] {
  return { transaction_id: transactionId, ...receipt, statement_hash: statementHashOf(receipt) };
}

/** @param row With the amount that was in fact paid, so that checking a run's receipt compares it with what was signed. */
export function toReceipt(row: KeptReceipt & { amount: number }): Receipt {
  const { id, response }: Receipt['assertion'] = JSON.parse(row.assertion);
  return {
    statement: row.statement,
    assertion: { id, rawId: id, type: 'public-key', response, clientExtensionResults: {} },
    publicKey: row.public_key.toString('base64url'),
    algorithm: row.algorithm,
    ...(row.run_number ? { run: toRun(row.statement, row.run_number, row.amount) } : {}),
  };
}

function toRun(statement: string, number: number, hundredths: number): ReceiptRun {
  const schedule = parseStatement(statement)?.schedule;
  return { number, due: (schedule && localTimeOfRun(schedule, number)) ?? '', amount: toCredits(hundredths) };
}

/** By transaction id. The caller has made sure that the viewer is a party to each. */
export async function findReceipts(queries: Queries, ids: readonly number[]): Promise<Map<number, Receipt>> {
  if (ids.length === 0) return new Map();
  const rows = await queries
    .selectFrom('receipts')
    .innerJoin('transactions', 'id', 'transaction_id')
    .selectAll('receipts')
    .select('amount')
    .where('transaction_id', 'in', ids)
    .execute();
  return new Map(rows.map((row) => [row.transaction_id, toReceipt(row)]));
}

export async function getReceipt(queries: Queries, viewerId: number, id: number): Promise<Receipt> {
  const notFound = (): ApiError =>
    new ApiError(404, 'receipt_not_found', 'This transaction has no receipt, or it is not yours to see.');
  // An onlooker gets the same error, so that they cannot learn whether it was signed.
  if (!isParty(await getVisibleRow(queries, viewerId, id), viewerId)) throw notFound();
  const receipt = (await findReceipts(queries, [id])).get(id);
  if (!receipt) throw notFound();
  return receipt;
}
