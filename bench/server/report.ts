import type { Kind } from '../site.ts';
import type { Size } from './population.ts';
import { showProgress } from './progress.ts';
import type { Row, Run } from './run.ts';
import { WORKLOADS, type Workload } from './workloads.ts';

const TITLE_WIDTH = 42;
const CELL_WIDTH = 13;

const whole = (figure: number): string => Math.round(figure).toLocaleString('en');
const percent = (share: number): string => `${(share * 100).toFixed(1)}%`;

function print(title: string, cells: string[] = []): void {
  showProgress('');
  console.log(
    (title.padEnd(TITLE_WIDTH) + cells.map((cell) => cell.padStart(CELL_WIDTH)).join('')).trimEnd(),
  );
}

export function printHeading(kind: Kind, { people, payments }: Size): void {
  print(`\n${kind}, ${whole(people)} people, ${whole(payments)} payments`);
  print('', ['a second', 'p50 ms', 'p99 ms', 'empty route', 'share', 'aim']);
}

export function printRow(kind: Kind, { name, perSecond, p50Ms, p99Ms, emptyRoutePerSecond }: Row): void {
  const { title, aims }: Workload = WORKLOADS[name];
  const [share, aim] = [perSecond / emptyRoutePerSecond, aims?.[kind]];
  const verdict = aim === undefined ? '' : `${percent(aim)} ${share >= aim ? 'met' : 'short'}`;
  print(title, [
    whole(perSecond),
    p50Ms.toFixed(1),
    p99Ms.toFixed(1),
    whole(emptyRoutePerSecond),
    percent(share),
    verdict,
  ]);
}

export function printSummary({ rows, readyMs, peakMegabytes, audit, downloads }: Run): void {
  const [spread, hot] = ['payments', 'payments-hot'].map((name) => rows.find((row) => row.name === name));
  if (spread && hot)
    print(`Payments to one account run at ${percent(hot.perSecond / spread.perSecond)} of the others' rate.`);
  print(`The server is ready in ${whole(readyMs)} ms, and peaked at ${whole(peakMegabytes)} MB.`);
  for (const { path, payments, seconds, peakMegabytes } of downloads)
    print(
      `${path} gave ${whole(payments)} payments in ${seconds.toFixed(1)} s, in a server that peaked at ${whole(peakMegabytes)} MB.`,
    );
  print(
    `The books are right. The audit took ${audit.seconds.toFixed(1)} s and ${whole(audit.peakMegabytes)} MB.`,
  );
}

/** For runs on one database, the smaller first. */
export function printGrowth(small: Run, large: Run): void {
  print(`\n${small.database}, from ${whole(small.payments)} to ${whole(large.payments)} payments`);
  print('', ['p99 ms', 'then', 'growth']);
  for (const [place, { name, p99Ms }] of small.rows.entries()) {
    const later = Number(large.rows[place]?.p99Ms);
    print(WORKLOADS[name].title, [p99Ms.toFixed(1), later.toFixed(1), `${(later / p99Ms).toFixed(2)}x`]);
  }
}
