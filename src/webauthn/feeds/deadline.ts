/** Gives up on work that takes too long or is stopped, even if the work itself ignores its signal. */
export async function withDeadline<T>(
  timeoutMs: number,
  stopped: AbortSignal | undefined,
  work: (signal: AbortSignal) => T | Promise<T>,
): Promise<T> {
  const controller = new AbortController();
  const { signal } = controller;
  const givenUp = new Promise<never>((_, reject) =>
    signal.addEventListener('abort', () => reject(signal.reason)),
  );
  const stop = (): void => controller.abort(new Error('refreshing was stopped'));
  const timer = setTimeout(() => controller.abort(new Error(`it took over ${timeoutMs} ms`)), timeoutMs);
  stopped?.addEventListener('abort', stop);
  if (stopped?.aborted) stop();
  try {
    return await Promise.race([givenUp, (async () => work(signal))()]);
  } finally {
    clearTimeout(timer);
    stopped?.removeEventListener('abort', stop);
    // Frees the connection of a body that was not read to its end.
    controller.abort();
  }
}
