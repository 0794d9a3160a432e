import { inPages, rowsToRead } from '../api/paging.ts';
import { nowSeconds } from '../base/time.ts';
import type { Metadata } from '../webauthn/index.ts';
import { nameOf, providerOf } from './passkeys/providers.ts';
import {
  EVENT_PAGE_SIZE,
  type EventPage,
  type EventPaging,
  type EventType,
  type SecurityEvent,
} from './schemas/events.ts';
import type { Caller } from './sessions/callers.ts';
import type { PasskeyRecord, SecurityEventRecord } from './store/records.ts';
import type { NewRecord, Records } from './store/store.ts';

const EVENTS_PER_READ = 500;
const WITH_A_CHOSEN_NAME = [
  'sign_up',
  'passkey_added',
  'passkey_renamed',
  'passkey_removed',
  'account_recovered',
  'token_created',
  'token_revoked',
  'webhook_added',
  'webhook_removed',
];

export type EventFacts = Partial<Omit<NewRecord<'securityEvents'>, 'type' | 'createdAt'>>;

/** An event with its account. `username` is `null` if there is none, or if it has been deleted. */
export type LoggedEvent = SecurityEvent & { userID: number | null; username: string | null };

export interface EventFilter {
  userId?: number;
  /** Unix seconds, inclusive. */
  since?: number;
}

/** Call it in the transaction that makes the change. */
export async function logEvent(
  records: Records,
  type: EventType,
  caller: Caller,
  facts?: EventFacts,
): Promise<void> {
  await records.insert('securityEvents', newEvent(type, caller, facts));
}

export function newEvent(
  type: EventType,
  { device, session }: Caller,
  facts: EventFacts = {},
): NewRecord<'securityEvents'> {
  return {
    createdAt: nowSeconds(),
    userId: session?.userId ?? null,
    type,
    outcome: 'success',
    reason: null,
    sessionId: session?.id ?? null,
    device,
    passkeyId: null,
    aaguid: null,
    provider: null,
    attachment: null,
    backedUp: null,
    userVerified: null,
    durationMs: null,
    ...facts,
  };
}

export function logOperatorEvent(
  records: Records,
  type: EventType,
  userId: number,
  facts?: EventFacts,
): Promise<void> {
  return logEvent(records, type, { device: null, session: undefined }, { ...facts, userId });
}

export function factsOf(
  { id, aaguid, attachment, backedUp }: PasskeyRecord,
  metadata: Metadata | undefined,
): EventFacts {
  return { passkeyId: id, aaguid, provider: providerOf(aaguid, metadata), attachment, backedUp };
}

/** For an event that adds, renames or removes the passkey. The name is stored, since the passkey's own may change or go. */
export function passkeyAsSubject(passkey: PasskeyRecord, metadata: Metadata | undefined): EventFacts {
  return {
    passkeyId: passkey.id,
    subjectName: nameOf(passkey, metadata),
    subjectCreatedAt: passkey.createdAt,
  };
}

/** The log outlasts its account, but the name of a passkey or a token is its owner's own text, and may well hold their name. */
export async function forgetPasskeyNames(records: Records, userId: number): Promise<void> {
  const where = { userId, type: { oneOf: WITH_A_CHOSEN_NAME }, outcome: 'success' } as const;
  const [newest] = await records.find('securityEvents', where, { newestFirst: true, limit: 1 });
  // A store that drops these fields would be left with an update that sets nothing.
  if (newest?.subjectName)
    await records.update('securityEvents', where, { subjectName: null, subjectFormerName: null });
}

export async function readEventPage(
  records: Records,
  userId: number,
  paging: EventPaging,
): Promise<EventPage> {
  const where = { userId, id: { below: paging.lastEventID ?? Number.MAX_SAFE_INTEGER } };
  const page = { newestFirst: true, limit: rowsToRead(paging.limit, EVENT_PAGE_SIZE) };
  const events = (await records.find('securityEvents', where, page)).map(toEvent);
  return { events, pagination: { lastEventID: events.at(-1)?.id ?? null } };
}

/** The oldest first. */
export function readEvents(
  records: Records,
  { userId, since }: EventFilter = {},
): AsyncGenerator<LoggedEvent> {
  const filter = {
    ...(userId !== undefined && { userId }),
    ...(since !== undefined && { createdAt: { above: since - 1 } }),
  };
  return inPages(async (above) => {
    const events = await records.find(
      'securityEvents',
      { ...filter, id: { above } },
      { limit: EVENTS_PER_READ },
    );
    const oneOf = [...new Set(events.flatMap((event) => event.userId ?? []))];
    const users = oneOf.length === 0 ? [] : await records.find('users', { id: { oneOf } });
    const usernames = new Map<number | null, string>(users.map(({ id, username }) => [id, username]));
    return events.map((event) => ({
      ...toEvent(event),
      userID: event.userId,
      username: usernames.get(event.userId) || null,
    }));
  });
}

function toEvent(event: SecurityEventRecord): SecurityEvent {
  const { id, outcome, reason, device, aaguid, provider, attachment, userVerified, durationMs } = event;
  const { subjectName, subjectFormerName, subjectCreatedAt, endedSessionId } = event;
  return {
    id,
    dateCreated: event.createdAt,
    type: event.type as EventType,
    outcome,
    reason,
    sessionID: event.sessionId,
    device,
    passkeyID: event.passkeyId,
    aaguid,
    provider,
    attachment,
    synced: event.backedUp,
    userVerified,
    durationMs,
    ...(subjectName && { subjectName }),
    ...(subjectFormerName && { subjectFormerName }),
    ...(subjectCreatedAt && { subjectDateCreated: subjectCreatedAt }),
    ...(endedSessionId && { endedSessionID: endedSessionId }),
  };
}
