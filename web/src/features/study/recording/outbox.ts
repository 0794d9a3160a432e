// The events that the server has not confirmed. They wait in the browser's storage, so they outlast a reload or a closed tab.
import { capabilities } from '../../../../../src/browser/index.ts';
import {
  ParticipantClient,
  type PromptEvent,
  RECORDED_CAPABILITIES,
  TesseraClient,
  TesseraError,
} from '../../../../../src/client/index.ts';
import { currentSite } from '../../../api/client.ts';
import { type Outbox, storedOutbox } from './stored-outbox.ts';

export type Report = Outbox['reports'][number];

// A browser sends at most 64 KB for a page that is gone.
const MOST_PER_CALL = 50;
const MOST_WAITING = 500;
const LONGEST_MS = 86_400_000;
const RETRY_PAUSES_MS = [1000, 2000, 4000, 8000, 15_000, 30_000, 60_000, 60_000];

const client = new ParticipantClient(
  new TesseraClient({
    isBackground: true,
    fetch: (url, init) => fetch(url, { ...init, keepalive: true }),
  }),
);

const knownCapabilities = capabilities().then((all) =>
  Object.fromEntries(RECORDED_CAPABILITIES.map((name) => [name, all[name]])),
);

/** Those on their way, so that none is sent again meanwhile. */
const sending = new Set<string>();
let failures = 0;
let retry: ReturnType<typeof setTimeout> | undefined;

const keyOf = ({ challenge, outcome, endedAt }: Report): string => `${challenge} ${outcome} ${endedAt}`;

/** The server takes an event to be of whoever sends it, so an earlier person's are never sent. */
function waitingOf(participant: string | undefined): Report[] {
  const outbox = storedOutbox.get();
  return outbox && outbox.participant === participant ? outbox.reports : [];
}

/** Takes the place of an earlier report of the same prompt. */
export function post(participant: string, report: Report): void {
  const others = waitingOf(participant).filter(({ challenge }) => challenge !== report.challenge);
  storedOutbox.set({ participant, reports: [...others, report].slice(-MOST_WAITING) });
  void sendWaiting();
}

/** It never rejects. After a failure it tries again for some minutes, and then with the next event, connection or page load. */
export async function sendWaiting(): Promise<void> {
  const capabilities = await knownCapabilities;
  const participant = currentSite()?.study?.participant;
  const reports = waitingOf(participant)
    .filter((report) => !sending.has(keyOf(report)))
    .slice(0, MOST_PER_CALL);
  if (!participant || reports.length === 0) return;

  const keys = reports.map(keyOf);
  for (const key of keys) sending.add(key);
  const isSettled = await client
    .reportPrompts(reports.map((report) => ({ ...eventOf(report), capabilities })))
    .then(
      () => true,
      // What the server finds invalid would hold up every later event.
      (error) => error instanceof TesseraError && error.status === 400,
    );
  for (const key of keys) sending.delete(key);
  if (!isSettled) return retryLater();

  failures = 0;
  if (storedOutbox.get()?.participant !== participant) return;
  const left = waitingOf(participant).filter((report) => !keys.includes(keyOf(report)));
  storedOutbox.set(left.length > 0 ? { participant, reports: left } : undefined);
  await sendWaiting();
}

function retryLater(): void {
  clearTimeout(retry);
  const pauseMs = RETRY_PAUSES_MS[failures++];
  if (pauseMs) retry = setTimeout(sendWaiting, pauseMs);
}

/** The device's clock can jump, and a report can wait for longer than the server allows. */
const bounded = (ms: number): number => Math.min(Math.max(ms, 0), LONGEST_MS);

function eventOf({ endedAt, durationMs, ...event }: Report): PromptEvent {
  return { ...event, durationMs: durationMs && bounded(durationMs), ageMs: bounded(Date.now() - endedAt) };
}

addEventListener('online', sendWaiting);
