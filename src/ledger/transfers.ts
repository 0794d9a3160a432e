import type { Tables } from '../database/tables.ts';

/** The source of all money. Its balance is minus the sum of all others. */
export const MINT = 0;

/** Fifteen digits are what a JSON number carries exactly. No balance may pass this, in either direction. */
export const MAX_SUPPLY_HUNDREDTHS = 10 ** 15 - 1;

/** The floor of a transfer that may overdraw, such as a charge. */
export const ANY_DEBT = -MAX_SUPPLY_HUNDREDTHS;

export interface Transfer {
  kind: Tables['ledger_transfers']['kind'];
  from: number;
  to: number;
  /** In hundredths. */
  amount: number;
  note?: string;
  /** The lowest balance that it may leave behind. Default 0. The mint has no floor. */
  floor?: number;
  /** The organiser who ordered it. */
  byId?: number | null;
}

export interface Balances {
  fromBalance: number;
  toBalance: number;
}

export type TransferRefusal = 'insufficient_funds' | 'supply_exhausted';

/** Gives the balances after the transfer, or the reason why it cannot happen. */
export function decideTransfer(
  { from, to, amount, floor = 0 }: Transfer,
  before: Balances,
): Balances | TransferRefusal {
  if (!Number.isSafeInteger(amount) || amount <= 0 || from === to) {
    throw new RangeError(
      `A transfer needs two accounts and whole hundredths, not ${amount} from ${from} to ${to}.`,
    );
  }
  const [fromBalance, toBalance] = [before.fromBalance - amount, before.toBalance + amount];
  if (from !== MINT && fromBalance < floor) return 'insufficient_funds';
  if (Math.max(-fromBalance, toBalance) > MAX_SUPPLY_HUNDREDTHS) return 'supply_exhausted';
  return { fromBalance, toBalance };
}
