// One account's export and statement, each from a server that does nothing else.
import type { Person, Population } from './population.ts';
import { withServer } from './programs.ts';
import { check, type HeadersOf } from './writes.ts';

export interface Download {
  path: string;
  payments: number;
  seconds: number;
  peakMegabytes: number;
}

const PAYMENTS_IN: Record<string, (text: string) => number> = {
  '/me/export': (text) => JSON.parse(text).transactions.length,
  '/me/statement': (text) => text.split('\r\n').filter((line) => line.includes(',payment,')).length,
};

export async function measureDownloads(
  url: string,
  population: Population,
  owner: Person,
  headersOf: HeadersOf,
): Promise<Download[]> {
  const payments = population.payments.filter(
    ({ actor, target }) => actor === owner || target === owner,
  ).length;
  const downloads: Download[] = [];
  for (const [path, countPayments] of Object.entries(PAYMENTS_IN)) {
    const { result: seconds, peakMegabytes } = await withServer(url, async ({ port }) => {
      const start = performance.now();
      const text = await (
        await fetch(`http://127.0.0.1:${port}${path}`, { headers: headersOf(owner) })
      ).text();
      const seconds = (performance.now() - start) / 1000;
      check(
        countPayments(text) === payments,
        `${path}, which should have ${payments} payments: ${text.slice(0, 200)}`,
      );
      return seconds;
    });
    downloads.push({ path, payments, seconds, peakMegabytes });
  }
  return downloads;
}
