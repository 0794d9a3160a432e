// Where a page rightly departs from what `faults.ts` demands. A pattern is matched against `PATH CALL`, followed by
// ` after CONTROL` if a press made the call.

/** The calls that may fail without a word. The person asked for none of them, and no failure leaves anything untrue. */
export const SILENT = [
  // It only offers passkeys in the autofill menu. The button asks for a challenge of its own, which must not be silent.
  /^\/login POST \/login\/public-key\/challenge$/,
  // The same offer, which is made anew when the choice changes.
  /^\/login POST \/login\/public-key\/challenge after This is a shared computer$/,
  // It only gives a hint while someone types. Without it the hint stays the plain rule, and signing up decides.
  /^\/signup POST \/signup\/public-key\/check$/,
  // The same hint, which is asked for anew once there is an invite.
  /^\/signup POST \/signup\/public-key\/check after I have an invite code$/,
  // The same hint, on the sign-up page that a study's consent leads to.
  /^\/app\/study\/:id POST \/signup\/public-key\/check after I agree$/,
  // It only greets a card's holder. The card works without it, and signing up decides.
  /^\/signup POST \/signup\/invite( after|$)/,
  // The notifications stay unread, the badge goes on saying so, and the next visit marks them.
  /^\/app\/activity POST \/me\/notifications\/read$/,
];

/** The changes that are of no use without their reply, and what the page must then say. */
export const LOST_WITH_THE_REPLY: [RegExp, string][] = [
  // The cookie was in the reply, so this browser is not signed in.
  [/^\/login POST \/login\/public-key after/, 'This has not gone through. Try again.'],
  // The codes were in the reply, and the server keeps only their hashes.
  [/ POST \/me\/recovery-codes after/, 'Any older ones no longer work.'],
];

/** The changes that a page may send again by itself. */
export const SAFE_TO_REPEAT = new Set([
  // Narrowing twice is the same as narrowing once, and no read tells whether it was done.
  'PUT /me/transactions/audience',
  // With the same retry key, it costs no second code.
  'POST /recover',
]);
