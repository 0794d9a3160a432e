// Refusals about signing up and in, one's own account, other people and shared accounts.
import { t } from '../../lib/language/messages.ts';
import { explainCeremony } from './ceremonies.ts';
import type { Wordings } from './facts.ts';

const NO_LONGER: Record<string, string> = {
  none: t('Something has changed meanwhile.'),
  friend: t('That friendship has already ended.'),
  youRequested: t('Your friend request is no longer waiting.'),
  theyRequested: t('That friend request is gone.'),
  blocked: t('That block has already been lifted.'),
};
const NOW: Record<string, string> = {
  none: t('You are not friends.'),
  friend: t('You are friends now.'),
  youRequested: t('You have asked to be their friend.'),
  theyRequested: t('They have asked to be your friend.'),
  blocked: t('You have blocked them.'),
};

export const ACCOUNTS: Wordings = {
  username_taken: ({ username }) => t('The username "{username}" is taken.', { username }),
  signup_closed: t('This site takes no new accounts.'),
  invite_required: t('Signing up here takes an invite.'),
  invalid_invite: t('This invite is mistyped, used up or expired.'),
  credential_exists: t('This passkey is already registered.'),
  not_signed_in: t('You are not signed in.'),
  account_changed: t('Another account is signed in now, so nothing was done.'),
  account_suspended: t('This account is suspended. Ask whoever runs the site about it.'),
  reauthentication_required: t('This needs a passkey check from the last 5 minutes.'),
  recovery_only: t('A recovery code allows only adding a passkey. Add one to go on.'),
  invalid_recovery_code: t('The username or the code is wrong, or the code has been used.'),
  too_many_guesses: ({ seconds = 60 }) =>
    t(
      'Too many wrong codes were tried for this account. Try again in {minutes, plural, one {# minute} other {# minutes}}.',
      { minutes: Math.ceil(Number(seconds) / 60) },
    ),
  passkey_not_found: t('Your account has no such passkey.'),
  last_passkey: t('This is your only passkey. Add another before you remove it.'),
  too_many_passkeys: ({ max }) =>
    t('An account can have {max, plural, one {# passkey} other {# passkeys}}. Remove one first.', { max }),
  session_not_found: t('Your account has no such sign-in.'),
  app_attest_off: t('This site has no iOS app.'),
  app_key_not_found: t('Your account has no such app key.'),
  signature_mismatch: ({ cause }) =>
    `${t('The signature is refused.')} ${explainCeremony(String(cause), 'signing') ?? t('It was made for another payment.')}`,
  too_many_tokens: ({ max }) =>
    t('An account can have at most {max, plural, one {# token} other {# tokens}}. Revoke one first.', {
      max,
    }),
  token_not_found: t('You have no such token.'),
  too_many_webhooks: ({ max }) =>
    t('An account can have at most {max, plural, one {# webhook} other {# webhooks}}. Remove one first.', {
      max,
    }),
  webhook_not_found: t('You have no such webhook.'),
  not_subscribed: t('This sign-in has no push subscription.'),
  'not_allowed.webhooks_off': t('This site has no webhooks.'),
  'not_allowed.webhooks_for_organisers': t('Only organisers can have webhooks here.'),

  user_not_found: t('This person cannot be found.'),
  user_blocked: t('You have blocked this person. Unblock them first.'),
  self_relationship: t('You cannot befriend or block yourself.'),
  relationship_changed: ({ expected = 'none', current = '' }) =>
    [NO_LONGER[expected], NOW[current]].filter(Boolean).join(' '),
  matches_changed: t('The list has changed. Load it again.'),
  too_many_blocks: ({ max }) =>
    t('You can block at most {max, plural, one {# person} other {# people}}.', { max }),
  too_many_reports: ({ max }) =>
    t('You have {max, plural, one {# report} other {# reports}} that staff have yet to handle.', { max }),

  shared_accounts_off: t('This site takes no new shared accounts.'),
  too_many_accounts: ({ max }) =>
    t('One person can belong to at most {max, plural, one {# shared account} other {# shared accounts}}.', {
      max,
    }),
  'too_many_accounts.owned': ({ max }) =>
    t('One person can own at most {max, plural, one {# shared account} other {# shared accounts}}.', { max }),
  too_many_members: ({ max }) =>
    t('A shared account can have at most {max, plural, one {# member} other {# members}}.', { max }),
  last_owner: t('A shared account needs an owner. Make someone else one, or close it.'),
  'last_owner.leaving_site': ({ username }) =>
    t('You are the last owner of {account}. Make someone else its owner, or close it.', {
      account: `@${username}`,
    }),
  account_in_debt: t('Pay off its debt first, or ask an organiser to delete it.'),
  'not_allowed.not_for_shared_account': t('This cannot be done for a shared account.'),
  'not_allowed.role_in_account': t('Your role in this shared account does not allow this.'),
  'not_allowed.membership_ended': t(
    'Your role in this shared account or your sign-in has ended, so nothing was done.',
  ),
  'not_allowed.not_a_member': t('You are not a member of that shared account.'),
  'not_allowed.account_suspended': t('That shared account is suspended. Ask an organiser about it.'),
  'not_allowed.owners_only': t('Only an owner of the shared account can do this.'),
  'not_allowed.not_a_friend': t('You can add only your friends.'),
};
