import type { ReactNode } from 'react';
import type { SecurityEvent } from '../../../../../src/client/index.ts';
import { formatDateTime } from '../../../lib/dates.ts';
import { t } from '../../../lib/language/messages.ts';
import { rich } from '../../../lib/language/rich.ts';
import { UserText } from '../../../ui/display/user-text.tsx';
import { deviceName } from './device-names.ts';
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
export function EventSubject(props: EventSubjectProps): ReactNode {
  const subject = subjectOf(props);
  return subject && <span>{subject}</span>;
}

function subjectOf({ event, names }: EventSubjectProps): ReactNode {
  const { passkeyID: id, subjectName, subjectFormerName, subjectDateCreated, endedSessionID } = event;
  const date = subjectDateCreated && formatDateTime(subjectDateCreated);
  if (endedSessionID)
    return subjectName
      ? rich('{device}, signed in since {date}', { device: deviceName(subjectName), date })
      : rich('Unknown device, signed in since {date}', { date });
  if (id === null) {
    const name = subjectName && event.type.startsWith('app_key_') ? deviceName(subjectName) : subjectName;
    return name && rich('{name}, added {date}', { name: <UserText>{name}</UserText>, date });
  }

  const named = (name: string): ReactNode => <PasskeyName of={{ id, name }} among={names} />;
  if (subjectName && subjectFormerName)
    return rich('From {oldName} to {newName}', {
      oldName: named(subjectFormerName),
      newName: named(subjectName),
    });
  if (subjectName)
    return event.type === 'passkey_removed'
      ? rich('{name}, added {date}', { name: named(subjectName), date })
      : named(subjectName);
  // A use of a passkey stores no name, and nor did any event of earlier versions.
  const latest = names.find((known) => known.id === id);
  if (event.type.startsWith('passkey_')) return latest ? named(latest.name) : t('passkey #{id}', { id });
  return latest ? rich('With {passkey}', { passkey: named(latest.name) }) : t('With passkey #{id}', { id });
}
