import type { Schedule } from '../receipts/schedule.ts';
import { type PaymentStatement, parseStatement } from '../receipts/statement.ts';
import { toBase64Url, toUtf8 } from '../webauthn/encoding.ts';
import { TesseraError } from './error.ts';
import type {
  Audience,
  NewTransaction,
  PublicKeyCredentialRequestOptionsJSON,
  Transaction,
} from './types.ts';

/** A payment, or a request to approve, as the person was shown it. */
export type SigningWish = NewTransaction | { request: Transaction; audience?: Audience };

export interface SigningOptions extends PublicKeyCredentialRequestOptionsJSON {
  /** The JSON text of a `PaymentStatement`. Its SHA-256 is the challenge. */
  statement: string;
}

/**
 * Throws unless the challenge is the hash of a statement for exactly this payment. A passkey prompt does not show what
 * it signs, so the client checks before the person is prompted.
 *
 * @param isScheduleMeant For a standing order. A plain payment's statement must have no schedule.
 */
export async function checkSigningOptions(
  options: SigningOptions,
  wish: SigningWish,
  isScheduleMeant = (signed?: Schedule): boolean => signed === undefined,
): Promise<void> {
  const statement = parseStatement(options.statement);
  const hash = await crypto.subtle.digest('SHA-256', Uint8Array.from(toUtf8(options.statement)));
  const isMeant = statement && isFor(statement, wish) && isScheduleMeant(statement.schedule);
  if (isMeant && toBase64Url(new Uint8Array(hash)) === options.challenge) return;
  throw new TesseraError(400, 'unexpected_statement', 'The server asked for a signature on something else.');
}

function isFor({ requestID, payee, amount, note, audience }: PaymentStatement, wish: SigningWish): boolean {
  const meant =
    'request' in wish ? { ...wish.request, targetID: wish.request.actor.id } : { ...wish, id: null };
  // The other party may have narrowed a request since it was shown.
  const isAudienceMeant =
    'request' in wish
      ? [wish.audience, wish.request.audience].every((widest = 'public') => isWithin(audience, widest))
      : audience === (wish.audience ?? 'private');
  return (
    requestID === meant.id &&
    payee.id === Number(meant.targetID) &&
    Math.round(amount * 100) === Math.round(Number(meant.amount) * 100) &&
    note === meant.note &&
    isAudienceMeant
  );
}

function isWithin(audience: Audience, widest: Audience): boolean {
  return audience === widest || audience === 'private' || widest === 'public';
}
