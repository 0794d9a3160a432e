import type { Selectable } from 'kysely';
import { byId, distinctValues } from '../../base/lists.ts';
import { isAmong } from '../../database/dialect-of.ts';
import { prepared, type Slot } from '../../database/prepared.ts';
import type { Tables } from '../../database/tables.ts';
import { together } from '../../database/transaction.ts';
import type { Batch, BatchPart } from '../../payments/commands/batch.ts';
import type { StopReason } from '../../payments/stop-reasons.ts';
import { Blocks } from '../../people/blocks.ts';
import { accountIdsOf, isOfMint, type OrderRow } from '../rows.ts';

const selectActivePeople = prepared((queries, ids: Slot<readonly number[]>) =>
  queries
    .selectFrom('users')
    .innerJoin('profiles', 'user_id', 'id')
    .select(['id', 'role'])
    .where(isAmong(queries, 'id', ids))
    .where('suspended_at', 'is', null)
    .where('deleted_at', 'is', null),
);

const selectMembers = prepared(
  (queries, accountIds: Slot<readonly number[]>, userIds: Slot<readonly number[]>) =>
    queries
      .selectFrom('account_members')
      .selectAll()
      .where(isAmong(queries, 'account_id', accountIds))
      .where(isAmong(queries, 'user_id', userIds)),
);

const selectPasskeys = prepared((queries, ids: Slot<readonly number[]>) =>
  queries
    .selectFrom('passkeys')
    .select('id')
    .where(isAmong(queries, 'id', ids)),
);

type Member = Selectable<Tables['account_members']>;

/** Whether a batch's standing orders may still act. It is to an order what the check of the sign-in is to a request. */
export class OrderStanding implements BatchPart {
  readonly #batch: Batch;
  readonly #orders: OrderRow[] = [];
  readonly #askingMemberIds: number[] = [];
  readonly #resetIds: ReadonlySet<number>[] = [];
  #activePeople = new Map<number, { role: string | null }>();
  #members: Member[] = [];
  #passkeys = new Map<number, unknown>();
  #blocks: Blocks | undefined;

  constructor(batch: Batch) {
    this.#batch = batch;
  }

  /** @param memberId Another member of the order's shared account, whose role is wanted too. */
  willNeed(order: OrderRow, memberId?: number): void {
    this.#orders.push(order);
    if (memberId !== undefined) this.#askingMemberIds.push(memberId);
  }

  async read(): Promise<void> {
    const { queries } = this.#batch.transaction;
    const orders = this.#orders;
    const userIds = [...new Set(orders.flatMap(accountIdsOf))];
    const memberIds = [...orders.flatMap(({ member_id }) => member_id ?? []), ...this.#askingMemberIds];
    const passkeyIds = orders.flatMap(({ passkey_id }) => passkey_id ?? []);
    const [people, members, passkeys, blocks] = await together([
      selectActivePeople(queries, userIds),
      memberIds.length > 0 ? selectMembers(queries, distinctValues(orders, ['actor_id']), memberIds) : [],
      passkeyIds.length > 0 ? selectPasskeys(queries, passkeyIds) : [],
      Blocks.among(queries, userIds),
    ]);
    this.#activePeople = byId(people);
    this.#members = members;
    this.#passkeys = byId(passkeys);
    this.#blocks = blocks;
  }

  /** Keeps later commands from running these people's orders. The caller must store that they have stopped. */
  treatAsReset(userIds: readonly number[]): void {
    this.#batch.undo.push(this.#resetIds, new Set(userIds));
  }

  roleOf(accountId: number, memberId: number): Member['role'] | undefined {
    return this.#members.find(({ account_id, user_id }) => account_id === accountId && user_id === memberId)
      ?.role;
  }

  findStopReason(order: OrderRow): StopReason | undefined {
    const { actor_id, member_id, target_id, passkey_id } = order;
    const owner = this.#activePeople.get(actor_id);
    if (!owner) return 'suspension';
    if (isOfMint(order)) return owner.role === 'organiser' ? undefined : 'role';
    if (this.#resetIds.some((ids) => ids.has(actor_id) || ids.has(target_id))) return 'reset';
    if (member_id !== null && !this.#maySpend(actor_id, member_id)) return 'membership';
    if (passkey_id !== null && !this.#passkeys.has(passkey_id)) return 'passkey_removed';
    if (this.#blocks?.has(actor_id, target_id)) return 'block';
    const hasBlock = [actor_id, member_id ?? actor_id].some((id) => this.#blocks?.refusalOf(id, target_id));
    return hasBlock || !this.#activePeople.has(target_id) ? 'unavailable' : undefined;
  }

  #maySpend(accountId: number, memberId: number): boolean {
    const role = this.roleOf(accountId, memberId);
    return this.#activePeople.has(memberId) && (role === 'owner' || role === 'spender');
  }
}
