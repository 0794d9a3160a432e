import { ApiError, invalidField } from '../../api/errors.ts';
import { quote } from '../../base/quote.ts';
import { wholeNumber } from '../../base/settings.ts';
import { DAY_SECONDS, nowSeconds } from '../../base/time.ts';
import { WebAuthnError } from '../../webauthn/index.ts';
import { hashCode, newCode } from '../recovery/codes.ts';
import type { InviteRecord } from '../store/records.ts';
import type { Records, Where } from '../store/store.ts';

export const MAX_INVITE_USES = 100_000;
export const MAX_INVITE_DAYS = 3650;
export const DEFAULT_INVITE_DAYS = 14;
export const INVITE_CODE_GROUPS = 4;

export interface InviteTerms {
  /** How many accounts it admits. Default 1. */
  uses?: number;
  /** How many days it is valid. Default 14. */
  days?: number;
}

export const hashInvite = (code: string): string => hashCode(code, 'invite');

function checkCount(name: string, count: number, max: number): number {
  const { accepts, expected } = wholeNumber(1, max);
  if (accepts(count)) return count;
  throw new WebAuthnError('invalid_argument', `Expected ${name} to be ${expected}, but got ${quote(count)}.`);
}

export async function createInvite(
  records: Records,
  { uses = 1, days = DEFAULT_INVITE_DAYS }: InviteTerms = {},
): Promise<{ code: string; expiresAt: number }> {
  const usesLeft = checkCount('uses', uses, MAX_INVITE_USES);
  const expiresAt = nowSeconds() + checkCount('days', days, MAX_INVITE_DAYS) * DAY_SECONDS;
  const code = newCode(INVITE_CODE_GROUPS);
  await records.insert('invites', { codeHash: hashInvite(code), usesLeft, expiresAt });
  return { code, expiresAt };
}

/** Resolves to whether the invite existed. */
export async function revokeInvite(records: Records, code: string): Promise<boolean> {
  return (await records.delete('invites', { codeHash: hashInvite(code) })) > 0;
}

export async function getInviteId(records: Records, code: unknown = ''): Promise<number> {
  if (typeof code !== 'string') throw invalidField('invite', 'be text');
  if (code.trim() === '') throw inviteRequired();
  return (await getUsableInvite(records, { codeHash: hashInvite(code) })).id;
}

export async function useInvite(records: Records, id: number | null): Promise<void> {
  if (id === null) throw inviteRequired();
  // Compare and swap: if another sign-up changed `usesLeft` first, read it again.
  while (true) {
    const { usesLeft } = await getUsableInvite(records, { id });
    if ((await records.update('invites', { id, usesLeft }, { usesLeft: usesLeft - 1 })) > 0) return;
  }
}

export function inviteRequired(): ApiError {
  return new ApiError(403, 'invite_required', 'Signing up here takes an invite.', 'invite');
}

async function getUsableInvite(records: Records, which: Where<'invites'>): Promise<InviteRecord> {
  const [invite] = await records.find('invites', {
    ...which,
    usesLeft: { above: 0 },
    expiresAt: { above: nowSeconds() },
  });
  if (invite) return invite;
  throw new ApiError(403, 'invalid_invite', 'This invite is mistyped, used up or expired.', 'invite');
}
