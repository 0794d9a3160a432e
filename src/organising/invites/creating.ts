// Invites for whoever has their link.
import { hash, randomBytes } from 'node:crypto';
import { newCode } from '../../accounts/recovery/codes.ts';
import { DEFAULT_INVITE_DAYS, INVITE_CODE_GROUPS } from '../../accounts/users/invites.ts';
import { type Actor, personIdOf } from '../../actors/actor.ts';
import { DAY_SECONDS, nowSeconds } from '../../base/time.ts';
import type { Database } from '../../database/database.ts';
import type { Queries } from '../../database/dialect.ts';
import { keyConflict, readIdempotencyKey } from '../../payments/commands/idempotency-keys.ts';
import { readGroupName } from '../group-names.ts';
import { changeAsStaff } from '../staff-change.ts';
import { codeOfSeed, linkTo } from './codes.ts';
import { describeInvites, toInvite } from './list.ts';
import { type InviteRow, insertCodes, NO_CARD, readInChunks, selectInvites } from './records.ts';
import type { Invite, NewInvites } from './schemas.ts';

interface Making {
  origin: string | undefined;
  /** The command line may not know the servers' secret. Its codes are random, and cannot be shown again. */
  secret?: string;
  idempotencyKey?: string;
}

export function createInvites(
  database: Database,
  actor: Actor,
  { count = 1, uses = 1, days = DEFAULT_INVITE_DAYS, group }: NewInvites,
  { origin, secret, idempotencyKey }: Making,
): Promise<Invite[]> {
  const group_name = readGroupName('group', group);
  const key =
    idempotencyKey === undefined ? undefined : readIdempotencyKey(actor.accountId, idempotencyKey, []);
  // A key gives the same seeds again, which find its first use. One seed more shows whether that made more.
  const seeds = Array.from({ length: count + 1 }, (_, place) =>
    key ? hash('sha256', JSON.stringify([key.userId, key.text, place]), 'buffer') : randomBytes(32),
  );
  const codes = seeds
    .slice(0, count)
    .map((seed) => (secret ? codeOfSeed(secret, seed) : newCode(INVITE_CODE_GROUPS)));

  return changeAsStaff(database, actor, { permission: 'organise' }, async ({ transaction, log }) => {
    const earlier = key ? await findBySeeds(transaction.queries, seeds) : [];
    if (secret && earlier.length > 0) {
      const isAlike = (row: InviteRow) =>
        row.uses === uses &&
        row.group_name === group_name &&
        row.expires_at - Number(row.created_at) === days * DAY_SECONDS;
      if (earlier.length !== count || !earlier.every(isAlike)) throw keyConflict();
      return describeInvites(transaction.queries, { secret, origin }, earlier);
    }

    const created_at = nowSeconds();
    const expires_at = created_at + days * DAY_SECONDS;
    const terms = {
      ...NO_CARD,
      by_id: personIdOf(actor),
      created_at,
      expires_at,
      revoked_at: null,
      uses,
      group_name,
    };
    const ids = await insertCodes(transaction, codes, uses, expires_at);
    const rows = ids.map((id, place) => ({
      ...terms,
      id,
      code_seed: secret ? (seeds[place] ?? null) : null,
    }));
    await transaction.insertRows('invitations', rows);
    log({
      action: 'invites_created',
      count,
      group: group_name ?? undefined,
      inviteID: count === 1 ? ids[0] : undefined,
    });
    return rows.map((row, place) => {
      const code = codes[place] ?? null;
      return { ...toInvite({ ...row, code_hash: null, uses_left: uses }), code, link: linkTo(origin, code) };
    });
  });
}

async function findBySeeds(queries: Queries, seeds: Buffer[]): Promise<InviteRow[]> {
  const rows = await readInChunks(seeds, (some) =>
    selectInvites(queries).where('code_seed', 'in', some).execute(),
  );
  return rows.sort((left, right) => left.id - right.id);
}
