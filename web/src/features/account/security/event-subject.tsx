import type { ReactNode } from 'react';
import type { SecurityEvent } from '../../../../../src/client/index.ts';
import { formatDateTime } from '../../../lib/dates.ts';
import { UserText } from '../../../ui/display/user-text.tsx';
import { type NamedPasskey, PasskeyName } from './passkey-name.tsx';

/** Each name that the events give a passkey, the latest first. */
export function namesIn(events: readonly SecurityEvent[]): NamedPasskey[] {
  return events.flatMap(({ passkeyID: id, subjectName, subjectFormerName }) =>
    [subjectName, subjectFormerName].flatMap((name) => (id !== null && name ? { id, name } : [])),
  );
}

interface EventSubjectProps {
  event: SecurityEvent;
  /** The account's passkeys, and then their earlier names. */
  names: readonly NamedPasskey[];
}

/** What an event acted on, or else the passkey that it was done with. */
export function EventSubject({ event, names }: EventSubjectProps): ReactNode {
  const { passkeyID: id, subjectName, subjectFormerName, subjectDateCreated, endedSessionID } = event;
  const since = subjectDateCreated && formatDateTime(subjectDateCreated);
  if (endedSessionID)
    return (
      <span>
        {subjectName ?? 'Unknown device'}, signed in since {since}
      </span>
    );
  if (id === null)
    return subjectName ? (
      <span>
        <UserText>{subjectName}</UserText>, added {since}
      </span>
    ) : null;

  const named = (name: string): ReactNode => <PasskeyName of={{ id, name }} among={names} />;
  if (subjectName && subjectFormerName)
    return (
      <span>
        From {named(subjectFormerName)} to {named(subjectName)}
      </span>
    );
  if (subjectName)
    return (
      <span>
        {named(subjectName)}
        {event.type === 'passkey_removed' && `, added ${since}`}
      </span>
    );
  // A use of a passkey stores no name, and nor did any event of earlier versions.
  const latest = names.find((known) => known.id === id);
  return (
    <span>
      {event.type.startsWith('passkey_') || 'With '}
      {latest ? named(latest.name) : `passkey #${id}`}
    </span>
  );
}
