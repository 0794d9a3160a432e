// On standard error, so that standard output has only the figures.
const QUIET_SECONDS_IN_A_LOG = 10;

let lastLoggedAt = Number.NEGATIVE_INFINITY;

/** A terminal shows one line that changes. An empty text clears it. */
export function showProgress(text: string): void {
  if (process.stderr.isTTY) process.stderr.write(`\r\x1b[K${text}`);
  else if (text !== '' && performance.now() - lastLoggedAt > QUIET_SECONDS_IN_A_LOG * 1000) {
    lastLoggedAt = performance.now();
    console.error(text);
  }
}

export async function inSteps<T>(
  title: string,
  items: T[],
  size: number,
  step: (some: T[]) => Promise<void>,
): Promise<void> {
  for (let start = 0; start < items.length; start += size) {
    showProgress(`${title}: ${start.toLocaleString('en')} of ${items.length.toLocaleString('en')}`);
    await step(items.slice(start, start + size));
  }
}
