/** The languages of the web app, which has its own list with their names. A test holds the two together. */
export const LANGUAGES = ['en', 'es', 'fr', 'de', 'ja', 'ar'] as const;
export type Language = (typeof LANGUAGES)[number];
