import { t } from '../../../lib/language/messages.ts';

/** For each goal of a task: the usual words, and the page where it is done. */
export const GOALS = {
  pay: { text: t('Pay someone'), href: '/app/search?to=pay' },
  sign_payment: {
    text: t('Pay someone, and sign the payment with your passkey'),
    href: '/app/search?to=pay',
  },
  request: { text: t('Ask someone for money'), href: '/app/search?to=request' },
  answer_request: { text: t('Answer a request for money'), href: '/app/requests' },
  add_passkey: { text: t('Add another passkey'), href: '/app/account/passkeys' },
  save_codes: { text: t('Save your recovery codes'), href: '/app/account/recovery' },
  recover: { text: t('Sign out, and get back in with a recovery code'), href: '/app/account' },
  sign_in: { text: t('Sign out, and sign in again'), href: '/app/account' },
};
