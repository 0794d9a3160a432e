// What the holder of a code is told before they sign up.

import { nowSeconds } from '../../base/time.ts';
import { hasOrganiser, isSetupCode } from '../members/setup.ts';
import type { OrganisingServices } from '../services.ts';
import { storedHashOf } from './codes.ts';
import { findFreeUsernames } from './free-usernames.ts';
import { holderOf } from './records.ts';
import type { InviteWelcome } from './schemas.ts';

/** A card that is used up names nobody, since it may have been thrown away. */
export async function welcome(
  { database: { queries }, setupCode }: OrganisingServices,
  code: string,
): Promise<InviteWelcome> {
  if (isSetupCode(setupCode, code) && !(await hasOrganiser(queries))) return { state: 'open' };
  const invite = await queries
    .selectFrom('invites')
    .selectAll()
    .where('code_hash', '=', storedHashOf(code))
    .executeTakeFirst();
  if (!invite || invite.expires_at <= nowSeconds()) return { state: 'unknown' };
  if (invite.uses_left === 0) return { state: 'used' };

  const invitation = await queries
    .selectFrom('invitations')
    .selectAll()
    .where('id', '=', invite.id)
    .executeTakeFirst();
  const group = invitation?.group_name ?? undefined;
  const holder = invitation && holderOf(invitation);
  if (!holder) return { state: 'open', group };
  // Nothing keeps others from signing up with the card's username.
  const [username = holder.username] = await findFreeUsernames(
    queries,
    [holder.username],
    new Set([invite.id]),
  );
  return { state: 'open', group, card: { ...holder, username } };
}
