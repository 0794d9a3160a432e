// What people do on the day that is measured, and what counts as keeping up with them.

/** On average, for each person. */
export const PAYMENT_EVERY_MS = 10 * 60_000;
/** So many people have one standing order between them that falls due in a trial, all in the same second. */
export const PEOPLE_PER_DUE_ORDER = 60;
export const PEOPLE_PER_ORGANISER = 500;
export const CONSOLE_PAGE_EVERY_MS = 5000;

export const P99_LIMIT_MS = 200;
/** From a payment's answer to its notification in the payee's stream. */
export const NEWS_LIMIT_MS = 2000;
