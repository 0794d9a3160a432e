export interface Retryable {
  /** With one, the call can be repeated and takes effect once. */
  idempotencyKey?: string;
}

export function headersOf({ idempotencyKey }: Retryable): Record<string, string> | undefined {
  return idempotencyKey === undefined ? undefined : { 'idempotency-key': idempotencyKey };
}
