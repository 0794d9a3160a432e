import { type PaymentStatement, parseStatement } from '../receipts/statement.ts';
import { toBase64Url, toUtf8 } from '../webauthn/encoding.ts';
import { TesseraError } from './error.ts';
import type { Audience, NewTransaction, PublicKeyCredentialRequestOptionsJSON } from './types.ts';

/** A payment, or a request to approve. */
export type SigningWish = NewTransaction | { transactionID: number; audience?: Audience };

export interface SigningOptions extends PublicKeyCredentialRequestOptionsJSON {
  /** The JSON text of a `PaymentStatement`. Its SHA-256 is the challenge. */
  statement: string;
}

/** A passkey prompt shows nothing of what it signs, so the client looks before anyone is asked. */
export async function checkSigningOptions(options: SigningOptions, wish: SigningWish): Promise<void> {
  const statement = parseStatement(options.statement);
  const hash = await crypto.subtle.digest('SHA-256', Uint8Array.from(toUtf8(options.statement)));
  if (statement && toBase64Url(new Uint8Array(hash)) === options.challenge && isFor(statement, wish)) return;
  throw new TesseraError(400, 'unexpected_statement', 'The server asked for a signature on something else.');
}

function isFor({ requestID, payee, amount, note, audience }: PaymentStatement, wish: SigningWish): boolean {
  if ('transactionID' in wish) {
    const isNoWider =
      audience === 'private' || audience === wish.audience || (wish.audience ?? 'public') === 'public';
    return requestID === Number(wish.transactionID) && isNoWider;
  }
  return (
    requestID === null &&
    payee.id === Number(wish.targetID) &&
    Math.round(amount * 100) === Math.round(Number(wish.amount) * 100) &&
    note === wish.note &&
    audience === (wish.audience ?? 'private')
  );
}
