// Keeping signatures, and giving them to the parties.
import type { Selectable } from 'kysely';
import { hashOfText, type SignedText } from '../../accounts/passkeys/signed-texts.ts';
import { ApiError } from '../../api/errors.ts';
import type { Queries } from '../../database/dialect.ts';
import type { Tables } from '../../database/tables.ts';
import type { Receipt } from '../../receipts/receipt.ts';
import { getVisibleRow } from '../transactions/reading.ts';
import { isParty } from '../transactions/visibility.ts';

export function toReceiptRow(
  transactionId: number,
  { text, response, passkey }: SignedText,
): Tables['receipts'] {
  return {
    transaction_id: transactionId,
    statement: text,
    assertion: JSON.stringify({ id: passkey.credentialId, response }),
    public_key: Buffer.from(passkey.publicKey, 'base64url'),
    algorithm: passkey.algorithm,
    statement_hash: hashOfText(text),
    run_number: null,
  };
}

export function toReceipt(row: Selectable<Tables['receipts']>): Receipt {
  const { id, response }: Receipt['assertion'] = JSON.parse(row.assertion);
  return {
    statement: row.statement,
    assertion: { id, rawId: id, type: 'public-key', response, clientExtensionResults: {} },
    publicKey: row.public_key.toString('base64url'),
    algorithm: row.algorithm,
  };
}

/** By transaction id. The caller has made sure that the viewer is a party to each. */
export async function findReceipts(queries: Queries, ids: readonly number[]): Promise<Map<number, Receipt>> {
  if (ids.length === 0) return new Map();
  const rows = await queries.selectFrom('receipts').selectAll().where('transaction_id', 'in', ids).execute();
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
