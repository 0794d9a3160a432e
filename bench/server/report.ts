import type { Kind } from '../site.ts';
import type { Size } from './population.ts';
import { showProgress } from './progress.ts';
import type { Row, Run } from './run.ts';
import { WORKLOADS, type Workload } from './workloads.ts';

const TITLE_WIDTH = 42;
const CELL_WIDTH = 12;

const whole = (figure: number): string => Math.round(figure).toLocaleString('en');
const percent = (share: number): string => `${(share * 100).toFixed(1)}%`;

function print(title: string, cells: string[] = []): void {
  showProgress('');
  console.log(
    (title.padEnd(TITLE_WIDTH) + cells.map((cell) => cell.padStart(CELL_WIDTH)).join('')).trimEnd(),
  );
}

export function printHeading(kind: Kind): void {
  print('');
  print(kind, ['payments', 'a second', 'p50 ms', 'p99 ms', 'p99 growth', 'empty route', 'share', 'aim']);
}

export function printRow(kind: Kind, size: Size, row: Row, smallest: Row | undefined): void {
  const { name, perSecond, p50Ms, p99Ms, emptyRoutePerSecond } = row;
  const { title, aims }: Workload = WORKLOADS[name];
  const [share, aim] = [perSecond / emptyRoutePerSecond, aims?.[kind]];
  const verdict = aim === undefined ? '' : `${percent(aim)} ${share >= aim ? 'met' : 'short'}`;
  print(smallest ? '' : title, [
    whole(size.payments),
    whole(perSecond),
    p50Ms.toFixed(1),
    p99Ms.toFixed(1),
    smallest ? `${(p99Ms / smallest.p99Ms).toFixed(2)}x` : '',
    whole(emptyRoutePerSecond),
    percent(share),
    verdict,
  ]);
}

export function printSummary(run: Run): void {
  const { rows, readyMs, peakMegabytes, audit, downloads } = run;
  print(`\n${run.database}, ${whole(run.people)} people, ${whole(run.payments)} payments`);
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
