/** A problem that the operator can mend. It is shown as one message, without a stack. */
export class CommandError extends Error {
  override readonly name = 'CommandError';
}

/** A mistake on the command line. */
export class UsageError extends Error {
  override readonly name = 'UsageError';
}
