/** A problem that the operator can fix. It is shown as one message, without a stack. */
export class CommandError extends Error {
  override readonly name = 'CommandError';
}

/** A mistake on the command line. */
export class UsageError extends Error {
  override readonly name = 'UsageError';
}

/** @param source The variable or file that named the database, which the operator should check. */
export function explainOpenError({ message }: Error, source: string): string {
  return /No native build was found/.test(message)
    ? 'SQLite has no binary for this system. Install a C++ compiler and run "npm rebuild @photostructure/sqlite".'
    : `${message} Check ${source}.`;
}

/** A message may quote a misplaced argument or setting, such as a database's URL. */
export function withoutPasswords(message: string): string {
  return message.replace(/(:\/\/[^\s:/]*):\S*@/g, '$1:…@');
}
