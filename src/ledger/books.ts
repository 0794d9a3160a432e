import { UndoLog } from '../base/undo-log.ts';
import type { Queries } from '../database/dialect.ts';
import { type DatabaseTransaction, together } from '../database/transaction.ts';
import { type Account, lockForPosting, type SitePolicy } from './accounts.ts';
import { recordHours } from './periods.ts';
import { type Balances, decideTransfer, MINT, type Transfer, type TransferRefusal } from './transfers.ts';

/** An accepted transfer, with the balances that it leaves. */
export interface Posting extends Balances {
  transfer: Transfer;
  /** The transfer's. It is 0 until `insertTransfers` has run. */
  id: number;
  time: number;
}

type AccountChanges = Partial<Pick<Account, 'closed_at' | 'unsigned_total' | 'unsigned_since'>>;

/** The only way in which money moves: transfers between locked accounts are posted in memory, then written at once. */
export class Books {
  #locked = new Map<number, Account>();
  readonly #undo: UndoLog;
  readonly #changed = new Map<number, Account>();
  readonly #postings: Posting[] = [];

  constructor(undo = new UndoLog()) {
    this.#undo = undo;
  }

  /** Call it once, in the transaction that will write these books. */
  async lock(queries: Queries, accountIds: readonly number[]): Promise<SitePolicy> {
    const { accounts, policy } = await lockForPosting(queries, accountIds);
    this.#locked = accounts;
    return policy;
  }

  /** The account as the transfers so far leave it. Nothing if it was not locked, or is nobody's. */
  find(id: number): Account | undefined {
    return this.#changed.get(id) ?? this.#locked.get(id);
  }

  get(id: number): Account {
    const account = this.find(id);
    if (!account) throw new Error(`Ledger account ${id} is missing or was not locked.`);
    return account;
  }

  update(id: number, changes: AccountChanges): void {
    this.#undo.set(this.#changed, id, { ...this.get(id), ...changes });
  }

  post(transfer: Transfer, time: number): Posting | TransferRefusal {
    const [from, to] = [this.get(transfer.from), this.get(transfer.to)];
    const after = decideTransfer(transfer, { fromBalance: from.balance, toBalance: to.balance });
    if (typeof after === 'string') return after;
    const { fromBalance, toBalance } = after;
    const posting = { transfer, id: 0, time, fromBalance, toBalance };
    this.#undo.set(this.#changed, from.id, { ...from, balance: fromBalance });
    this.#undo.set(this.#changed, to.id, { ...to, balance: toBalance });
    this.#undo.push(this.#postings, posting);
    return posting;
  }

  /** Gives the postings their ids. Their accounts are locked, so the ids give each account's true order. */
  async insertTransfers({ insertReturningIds }: DatabaseTransaction): Promise<void> {
    const ids = await insertReturningIds(
      'ledger_transfers',
      this.#postings.map(({ transfer: { kind, note = null, byId = null }, time }) => ({
        kind,
        note,
        by_id: byId,
        created_at: time,
      })),
    );
    for (const [place, posting] of this.#postings.entries()) posting.id = Number(ids[place]);
  }

  /** Must follow `insertTransfers`. */
  async writeEntriesAndBalances({ queries, insertRows, updateRows }: DatabaseTransaction): Promise<void> {
    const entries = this.#postings.flatMap(
      ({ id, transfer: { from, to, amount, floor = 0 }, fromBalance, toBalance }) => [
        {
          transfer_id: id,
          account_id: from,
          amount: -amount,
          balance_after: fromBalance,
          balance_floor: fromBalance < 0 && from !== MINT ? floor : null,
        },
        { transfer_id: id, account_id: to, amount, balance_after: toBalance, balance_floor: null },
      ],
    );
    const accounts = [...this.#changed.values()].map(
      ({ id, balance, closed_at, unsigned_total, unsigned_since }) => ({
        id,
        balance,
        closed_at,
        unsigned_total,
        unsigned_since,
      }),
    );
    await together([
      insertRows('ledger_entries', entries),
      updateRows('ledger_accounts', accounts),
      recordHours(queries, this.#postings),
    ]);
  }
}
