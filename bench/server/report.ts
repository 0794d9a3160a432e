import type { Kind } from '../site.ts';
import { type Build, THIS_BUILD } from './builds.ts';
import type { BystanderRun, BystanderTurn } from './bystander.ts';
import { showProgress } from './progress.ts';
import type { Row, RowName } from './rows.ts';
import type { Run } from './run.ts';
import { median } from './turns.ts';
import { WORKLOADS, type Workload } from './workloads.ts';

const TITLE_WIDTH = 42;
const CELL_WIDTH = 12;
const MOST_TIMES_IDLE = 3;

const whole = (figure: number): string => Math.round(figure).toLocaleString('en');
const percent = (share: number): string => `${(share * 100).toFixed(1)}%`;
const times = (ratio: number): string => `${ratio.toFixed(2)}x`;
const whose = (build: string): string => (build === THIS_BUILD.name ? '' : `, commit ${build}`);

function print(title: string, cells: string[] = []): void {
  showProgress('');
  console.log(
    (title.padEnd(TITLE_WIDTH) + cells.map((cell) => cell.padStart(CELL_WIDTH)).join('')).trimEnd(),
  );
}

function describe(name: RowName): Pick<Workload, 'title' | 'aims'> {
  return name === 'payments-limited' ? { title: 'payments, under a daily limit' } : WORKLOADS[name];
}

export function printHeading(kind: Kind, [, other]: Build[]): void {
  const comparison = other ? [other.name, 'its p99 ms', 'ratio'] : ['empty route', 'share', 'aim'];
  print('');
  print(kind, ['people', 'a second', 'p50 ms', 'p99 ms', 'p99 growth', 'rate kept', ...comparison]);
}

interface Peers {
  /** The same work on the smallest size, unless this is that. */
  smallest: Row | undefined;
  /** The same work by the other build, if there is one. */
  theirs: Row | undefined;
}

export function printRow({ database, people }: Run, row: Row, { smallest, theirs }: Peers): void {
  const { name, perSecond, p50Ms, p99Ms } = row;
  print(smallest ? '' : describe(name).title, [
    whole(people),
    whole(perSecond),
    p50Ms.toFixed(1),
    p99Ms.toFixed(1),
    smallest ? times(p99Ms / smallest.p99Ms) : '',
    smallest ? percent(perSecond / smallest.perSecond) : '',
    ...(theirs
      ? [whole(theirs.perSecond), theirs.p99Ms.toFixed(1), times(perSecond / theirs.perSecond)]
      : compareWithEmptyRoute(database, row)),
  ]);
  const [share, theirShare] = [row, theirs].map((one) =>
    one?.shareOfPlain === undefined ? '' : percent(one.shareOfPlain),
  );
  if (share) print('  as a share of the plain rate', ['', share, '', '', '', '', theirShare ?? '']);
}

function compareWithEmptyRoute(kind: Kind, { name, perSecond, emptyRoutePerSecond }: Row): string[] {
  if (emptyRoutePerSecond === undefined) return [];
  const [share, aim] = [perSecond / emptyRoutePerSecond, describe(name).aims?.[kind]];
  const verdict = aim === undefined ? '' : `${percent(aim)} ${share >= aim ? 'met' : 'short'}`;
  return [whole(emptyRoutePerSecond), percent(share), verdict];
}

export function printSummary(run: Run): void {
  const { rows, readyMs, peakMegabytes, audit, downloads = [] } = run;
  print(`\n${run.database}, ${whole(run.people)} people, ${whole(run.payments)} payments${whose(run.build)}`);
  const [spread, hot] = ['payments', 'payments-hot'].map((name) => rows.find((row) => row.name === name));
  if (spread && hot)
    print(`Payments to one account run at ${percent(hot.perSecond / spread.perSecond)} of the others' rate.`);
  if (readyMs !== undefined) print(`The server is ready in ${whole(readyMs)} ms.`);
  if (peakMegabytes !== undefined) print(`The server peaked at ${whole(peakMegabytes)} MB.`);
  for (const { path, payments, seconds, peakMegabytes } of downloads)
    print(
      `${path} gave ${whole(payments)} payments in ${seconds.toFixed(1)} s, in a server that peaked at ${whole(peakMegabytes)} MB.`,
    );
  if (audit)
    print(
      `The books are right. The audit took ${audit.seconds.toFixed(1)} s and ${whole(audit.peakMegabytes)} MB.`,
    );
}

export function printBystander({ database, build, hiddenPayments, turns }: BystanderRun): void {
  const of = (figure: (turn: BystanderTurn) => number): number => median(turns.map(figure));
  const idleMs = of(({ idle }) => idle.medianMs);
  print('');
  print(`${database}, a bystander${whose(build)}`, [
    'payments',
    'p50 ms',
    'times idle',
    'aim',
    'answered',
    'refused',
  ]);
  print('on an idle server', [whole(of(({ idle }) => idle.payments)), idleMs.toFixed(1)]);
  for (const [title, name] of [
    ['beside 30 long statements at once', 'besideStatements'],
    ['beside a feed behind hidden payments', 'besideFeeds'],
  ] as const) {
    const ms = of((turn) => turn[name].medianMs);
    print(title, [
      whole(of((turn) => turn[name].payments)),
      ms.toFixed(1),
      times(ms / idleMs),
      `${MOST_TIMES_IDLE}x ${ms / idleMs <= MOST_TIMES_IDLE ? 'met' : 'short'}`,
      whole(of((turn) => turn[name].answered)),
      whole(of((turn) => turn[name].refused)),
    ]);
  }
  const [statement, page] = [of((turn) => turn.statementMs), of((turn) => turn.feedPageMs)].map(whole);
  print(
    `With ${whole(hiddenPayments)} payments and an idle server, one statement takes ${statement} ms and one feed page ${page} ms.`,
  );
}
