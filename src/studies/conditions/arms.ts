// What an arm's settings mean beside the site's.
import type { CeremonySettings } from '../../accounts/ceremonies/study-hooks.ts';
import type { AccountSettings } from '../../accounts/settings.ts';
import type { Queries } from '../../database/dialect.ts';
import type { UserVerification } from '../../webauthn/index.ts';
import type { ArmSettings } from '../design/schemas.ts';
import type { ParticipantRow } from '../participants.ts';

type SiteCeremonies = Pick<AccountSettings, 'userVerification' | 'hints'>;

const STRICTNESS: Record<UserVerification, number> = { discouraged: 0, preferred: 1, required: 2 };

/** An arm that has been deleted meanwhile has no settings. */
export async function readArmSettings(queries: Queries, armId: number): Promise<ArmSettings> {
  const arm = await queries
    .selectFrom('study_arms')
    .select('settings')
    .where('id', '=', armId)
    .executeTakeFirst();
  return JSON.parse(arm?.settings ?? '{}');
}

/** Those of the arm's settings that replace the site's in this participant's ceremonies. */
export async function ceremonySettingsOf(
  queries: Queries,
  site: SiteCeremonies,
  { arm_id, user_id }: ParticipantRow,
): Promise<CeremonySettings> {
  const arm = await readArmSettings(queries, arm_id);
  const { authenticatorAttachment, residentKey, userVerification = site.userVerification } = arm;
  const isWeaker = STRICTNESS[userVerification] < STRICTNESS[site.userVerification];
  const mustNotBeWeaker = isWeaker && user_id !== null && (await actsForOthers(queries, user_id));
  return {
    ...(authenticatorAttachment && { authenticatorAttachment }),
    ...(residentKey && { residentKey }),
    userVerification: mustNotBeWeaker ? site.userVerification : userVerification,
    hints: arm.hints ?? hintsThatFit(site.hints, authenticatorAttachment),
  };
}

/** Browsers let a hint override the attachment, so a hint of the site's must not contradict the arm. */
function hintsThatFit(hints: SiteCeremonies['hints'], attachment: ArmSettings['authenticatorAttachment']) {
  if (!attachment) return hints;
  return hints?.filter((hint) => (hint === 'client-device') === (attachment === 'platform'));
}

/** Whoever took over the account of a member of staff, or of a shared account's member, could harm other people. */
async function actsForOthers(queries: Queries, userId: number): Promise<boolean> {
  const profile = await queries
    .selectFrom('profiles')
    .select('user_id')
    .where('user_id', '=', userId)
    .where((eb) =>
      eb.or([
        eb('role', 'is not', null),
        eb.exists(
          eb.selectFrom('account_members').select('id').where('account_members.user_id', '=', userId),
        ),
      ]),
    )
    .executeTakeFirst();
  return profile !== undefined;
}
