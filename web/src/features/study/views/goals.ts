/** For each goal of a task: the usual words, and the page where it is done. */
export const GOALS = {
  pay: { text: 'Pay someone', href: '/app/search?to=pay' },
  sign_payment: { text: 'Pay someone, and sign the payment with your passkey', href: '/app/search?to=pay' },
  request: { text: 'Ask someone for money', href: '/app/search?to=request' },
  answer_request: { text: 'Answer a request for money', href: '/app/requests' },
  add_passkey: { text: 'Add another passkey', href: '/app/account/passkeys' },
  save_codes: { text: 'Save your recovery codes', href: '/app/account/recovery' },
  recover: { text: 'Sign out, and get back in with a recovery code', href: '/app/account' },
  sign_in: { text: 'Sign out, and sign in again', href: '/app/account' },
};
