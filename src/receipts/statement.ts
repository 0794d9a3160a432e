// The text that a payer signs. Receipts are kept for good, so no version can ever change.
import { inCanonicalOrder, isSchedule, type Schedule } from './schedule.ts';

export interface StatementParty {
  id: number;
  username: string;
}

export interface PaymentStatement {
  /** 1 is a single payment. 2 is a standing order, which has a `schedule` and pays the `amount` at each run. */
  version: 1 | 2;
  rpId: string;
  payer: StatementParty;
  payee: StatementParty;
  amount: number;
  currency: string;
  note: string;
  /** The audience that the payer asked for. The transaction's actual audience is this or narrower. */
  audience: 'private' | 'friends' | 'public';
  /** The request that it approves, or `null` for a payment. */
  requestID: number | null;
  schedule?: Schedule;
  /** By when it had to be sent, in Unix seconds. */
  expires: number;
  nonce: string;
}

/** The canonical text of a statement: these members in this order, as `JSON.stringify` writes them. */
export function formatStatement(statement: PaymentStatement): string {
  const { version, rpId, payer, payee, amount, currency, note, audience, requestID, expires, nonce } =
    statement;
  return JSON.stringify({
    version,
    rpId,
    payer: { id: payer.id, username: payer.username },
    payee: { id: payee.id, username: payee.username },
    amount,
    currency,
    note,
    audience,
    requestID,
    schedule: statement.schedule && inCanonicalOrder(statement.schedule),
    expires,
    nonce,
  });
}

/** Returns `undefined` unless the text is canonical, so that no two JSON parsers can read it differently. */
export function parseStatement(text: string): PaymentStatement | undefined {
  try {
    const statement: PaymentStatement = JSON.parse(text);
    return formatStatement(statement) === text && hasRightTypes(statement) ? statement : undefined;
  } catch {
    return undefined;
  }
}

// The last second of the year 9999.
const LATEST_TIME = 253_402_300_799;

function hasRightTypes({
  version,
  payer,
  payee,
  amount,
  requestID,
  schedule,
  expires,
  ...rest
}: PaymentStatement): boolean {
  const texts = [rest.rpId, payer.username, payee.username, rest.currency, rest.note, rest.nonce];
  const integers = [payer.id, payee.id, requestID === null ? 0 : requestID, expires];
  return (
    (version === 1 ? schedule === undefined : version === 2 && requestID === null && isSchedule(schedule)) &&
    texts.every((text) => typeof text === 'string') &&
    integers.every((integer) => Number.isSafeInteger(integer) && integer >= 0) &&
    expires <= LATEST_TIME &&
    ['private', 'friends', 'public'].includes(rest.audience) &&
    amount > 0 &&
    Math.round(amount * 100) / 100 === amount
  );
}
