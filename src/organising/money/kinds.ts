import type { Notice } from '../../notifications/notify.ts';

/** An operation's kind is also its action in the staff log. */
export type OperationKind = 'grant' | 'charge' | 'reset' | 'grant_undone' | 'charge_undone';

interface Kind {
  transferKind: 'grant' | 'charge' | 'reset' | 'undo';
  notificationType: Notice['type'];
  /** What someone with this balance gets from the mint. A negative gain goes to the mint. */
  gainOf(amount: number, balance: number, isShared: boolean): number;
}

/** A shared account goes to 0, or anyone could make money by opening accounts before a reset. */
const gainOfReset = (amount: number, balance: number, isShared: boolean): number =>
  (isShared ? 0 : amount) - balance;

// biome-ignore format: This is a table.
export const KINDS: Record<OperationKind, Kind> = {
  grant: { transferKind: 'grant', notificationType: 'grant_received', gainOf: (amount) => amount },
  charge: { transferKind: 'charge', notificationType: 'charge_made', gainOf: (amount) => -amount },
  grant_undone: { transferKind: 'undo', notificationType: 'grant_undone', gainOf: (amount) => -amount },
  charge_undone: { transferKind: 'undo', notificationType: 'charge_undone', gainOf: (amount) => amount },
  reset: { transferKind: 'reset', notificationType: 'balance_reset', gainOf: gainOfReset },
};
