import type { ReactNode } from 'react';
import { Link } from 'wouter';
import type { LogAction, LogEntry, Person } from '../../../../../src/client/index.ts';
import { formatList, t } from '../../../lib/language/messages.ts';
import { rich } from '../../../lib/language/rich.ts';
import { Amount } from '../../../parts/amount.tsx';
import { Name } from '../../../parts/person.tsx';
import { UserText } from '../../../ui/display/user-text.tsx';
import { Quoted } from '../quoted.tsx';

interface Words {
  entry: LogEntry;
  who: ReactNode;
  /** Absent if it was done to several people. */
  member: ReactNode;
  amount: ReactNode;
  count: number;
  studyID: number | undefined;
}

// biome-ignore format: This is a table, with one sentence on each line.
const SENTENCES: Record<LogAction, (words: Words) => ReactNode> = {
  role_changed: ({ who, member, entry: { by, member: changed, role } }) => by?.id === changed?.id
    ? rich('{who} became {role, select, organiser {an organiser} moderator {a moderator} member {an ordinary member} other {{role}}}.', { who, role })
    : rich('{who} made {member} {role, select, organiser {an organiser} moderator {a moderator} member {an ordinary member} other {{role}}}.', { who, member, role }),
  member_renamed: ({ who, member }) => rich('{who} renamed {member}.', { who, member }),
  groups_changed: ({ who, member, entry: { groups = [] } }) => groups.length === 0
    ? rich('{who} took {member} out of every group.', { who, member })
    : rich('{who} set the groups of {member} to {groups}.', { who, member, groups: <GroupNames names={groups} /> }),
  credit_limit_changed: ({ who, member, amount, entry }) => entry.amount === undefined
    ? rich("{who} set the credit limit of {member} to the site's.", { who, member })
    : rich('{who} set the credit limit of {member} to {amount}.', { who, member, amount }),
  member_suspended: ({ who, member }) => rich('{who} suspended {member}.', { who, member }),
  member_restored: ({ who, member }) => rich('{who} ended the suspension of {member}.', { who, member }),
  member_deleted: ({ who, entry }) => rich('{who} deleted account no. {number}.', { who, number: entry.member?.id }),
  debt_written_off: ({ member, amount }) => rich("{member}'s debt of {amount} went to the mint.", { member, amount }),
  recovery_issued: ({ who, member }) => rich('{who} made a recovery link for {member}.', { who, member }),
  invites_created: ({ who, count }) => rich('{who} made {count, plural, one {an invite} other {# invites}}.', { who, count }),
  invite_revoked: ({ who, count }) => rich('{who} revoked {count, plural, one {an invite} other {# invites}}.', { who, count }),
  roster_imported: ({ who, count }) => rich('{who} imported a list, which made or changed {count, plural, one {an invite} other {# invites}}.', { who, count }),
  grant: ({ who, amount, member, count }) => member
    ? rich('{who} granted {amount} to {member}.', { who, amount, member })
    : rich('{who} granted {amount} {count, plural, one {to # person} other {each to # people}}.', { who, amount, count }),
  charge: ({ who, amount, member, count }) => member
    ? rich('{who} charged {amount} to {member}.', { who, amount, member })
    : rich('{who} charged {amount} {count, plural, one {to # person} other {each to # people}}.', { who, amount, count }),
  grant_undone: ({ who, amount, member, count }) => member
    ? rich('{who} undid a grant of {amount} to {member}.', { who, amount, member })
    : rich('{who} undid a grant of {amount} {count, plural, one {to # person} other {each to # people}}.', { who, amount, count }),
  charge_undone: ({ who, amount, member, count }) => member
    ? rich('{who} undid a charge of {amount} to {member}.', { who, amount, member })
    : rich('{who} undid a charge of {amount} {count, plural, one {to # person} other {each to # people}}.', { who, amount, count }),
  reset: ({ who, member, amount, count }) => member
    ? rich('{who} started a new term for {member}, with {amount}.', { who, member, amount })
    : rich('{who} started a new term for {count, plural, one {# person, with {amount}} other {# people, with {amount} each}}.', { who, count, amount }),
  grant_scheduled: ({ who, amount, member, count }) => member
    ? rich('{who} scheduled a grant of {amount} to {member}.', { who, amount, member })
    : rich('{who} scheduled a grant of {amount} {count, plural, one {to # person} other {each to # people}}.', { who, amount, count }),
  charge_scheduled: ({ who, amount, member, count }) => member
    ? rich('{who} scheduled a charge of {amount} to {member}.', { who, amount, member })
    : rich('{who} scheduled a charge of {amount} {count, plural, one {to # person} other {each to # people}}.', { who, amount, count }),
  standing_order_paused: ({ who, amount }) => rich('{who} paused a standing order of {amount}.', { who, amount }),
  standing_order_resumed: ({ who, amount }) => rich('{who} resumed a standing order of {amount}.', { who, amount }),
  standing_order_cancelled: ({ who, amount }) => rich('{who} cancelled a standing order of {amount}.', { who, amount }),
  payment_reversed: ({ who, member }) => rich('{who} reversed a payment to {member}.', { who, member }),
  text_hidden: ({ who, member }) => rich('{who} hid a reported text by {member}.', { who, member }),
  report_dismissed: ({ who, member }) => rich('{who} dismissed a report about {member}.', { who, member }),
  settings_changed: ({ who }) => rich('{who} changed the settings.', { who }),
  audit_started: ({ who }) => rich('{who} started an audit.', { who }),
  balances_downloaded: ({ who }) => rich('{who} downloaded the balances.', { who }),
  movements_downloaded: ({ who }) => rich('{who} downloaded the movements.', { who }),
  backup_downloaded: ({ who }) => rich('{who} downloaded a backup of the whole site.', { who }),
  study_created: ({ who, studyID }) => rich('{who} created study {studyID}.', { who, studyID }),
  study_changed: ({ who, studyID }) => rich('{who} changed study {studyID}.', { who, studyID }),
  study_opened: ({ who, studyID }) => rich('{who} opened study {studyID}.', { who, studyID }),
  study_closed: ({ who, studyID }) => rich('{who} closed study {studyID}.', { who, studyID }),
  study_deleted: ({ who, studyID }) => rich('{who} deleted study {studyID}.', { who, studyID }),
  study_exported: ({ who, studyID }) => rich('{who} downloaded the data of study {studyID}.', { who, studyID }),
  study_key_downloaded: ({ who, studyID }) => rich('{who} downloaded the key of study {studyID}.', { who, studyID }),
  study_key_destroyed: ({ who, studyID }) => rich('{who} destroyed the key of study {studyID}.', { who, studyID }),
  confederate_created: ({ who, member, studyID }) => rich('{who} created the confederate {member} for study {studyID}.', { who, member, studyID }),
};

/** A newer server may know actions that this page does not. */
function unknownSentence({ who, member, entry }: Words): ReactNode {
  const action = <Quoted text={entry.action.replaceAll('_', ' ')} />;
  return member
    ? rich('{who} did {action} to {member}.', { who, action, member })
    : rich('{who} did {action}.', { who, action });
}

export function LogSentence({ entry }: { entry: LogEntry }): ReactNode {
  const { action, by, member, amount, count = 1, studyID } = entry;
  const sentenceOf = Object.hasOwn(SENTENCES, action) ? SENTENCES[action as LogAction] : unknownSentence;
  const who = by ? <MemberName person={by} /> : <strong>{t('The command line')}</strong>;
  return (
    <p className="headline">
      {sentenceOf({
        entry,
        who,
        member: member && <MemberName person={member} />,
        amount: <Amount of={amount} />,
        count,
        studyID,
      })}
    </p>
  );
}

function GroupNames({ names }: { names: string[] }): ReactNode {
  return (
    <span translate="no">
      <UserText>{formatList(names.map((text) => t('“{text}”', { text })))}</UserText>
    </span>
  );
}

/** The number tells one deleted account from another. */
export function MemberName({ person }: { person: Person }): ReactNode {
  if (person.deleted)
    return <i className="deleted">{t('Deleted account no. {number}', { number: person.id })}</i>;
  return (
    <Link href={`/app/admin/members/${person.id}`}>
      <Name person={person} />
    </Link>
  );
}
