import { invalidField } from '../../api/errors.ts';

export const MAX_USERNAME_LENGTH = 50;
const MAX_EMAIL_LENGTH = 254;
const USERNAME = /^[A-Za-z0-9._-]{2,}$/;
// The characters that a browser's email field accepts.
const EMAIL = /^[\w.!#$%&'*+/=?^`{|}~-]+@[A-Za-z0-9-]+(\.[A-Za-z0-9-]+)*$/;

/** Strips the spaces around a typed username, and a leading `@`. */
export function bareUsername(typed: string): string {
  return typed.trim().replace(/^@/, '');
}

export const isUsername = (text: string): boolean =>
  text.length <= MAX_USERNAME_LENGTH && USERNAME.test(text);

export const isEmail = (text: string): boolean => text.length <= MAX_EMAIL_LENGTH && EMAIL.test(text);

export function readUsername(typed: string, { emailUsernames }: { emailUsernames?: boolean } = {}): string {
  const username = bareUsername(typed);
  if (isUsername(username) || (emailUsernames && isEmail(username))) return username;
  const rule = `have 2 to ${MAX_USERNAME_LENGTH} characters: letters from A to Z, digits, ".", "_" or "-"`;
  const asEmail = `be an email address of at most ${MAX_EMAIL_LENGTH} ASCII characters, or `;
  throw invalidField('username', emailUsernames ? asEmail + rule : rule, {
    reason: emailUsernames ? 'not_a_username_or_email' : 'not_a_username',
    max: MAX_USERNAME_LENGTH,
  });
}

/** The form in which usernames are compared. */
export function usernameKey(username: string): string {
  return username.toLowerCase();
}
