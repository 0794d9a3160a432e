import type { ReactNode } from 'react';
import { Link } from 'wouter';
import type { LogAction, LogEntry, Person } from '../../../../../src/client/index.ts';
import { Amount } from '../../../parts/amount.tsx';
import { Name } from '../../../parts/person.tsx';
import { UserText } from '../../../ui/display/user-text.tsx';

interface Words extends LogEntry {
  who: ReactNode;
  /** The one member, or else the group or the number of people. */
  whom: ReactNode;
  money: ReactNode;
}

const ROLE_WORDS: Record<string, string> = {
  organiser: 'an organiser',
  moderator: 'a moderator',
  member: 'an ordinary member',
};

const counted = (count: number, one: string, many: string): string =>
  `${count.toLocaleString()} ${count === 1 ? one : many}`;
const people = (count = 0): string => counted(count, 'person', 'people');
const invites = (count = 1): string => (count === 1 ? 'an invite' : counted(count, 'invite', 'invites'));
const study = (id?: number): string => `study ${id}`;
const each = ({ count = 1 }: Words): string => (count > 1 ? ' each' : '');
const quoted = (text: string): ReactNode => (
  <span translate="no">
    “<UserText>{text}</UserText>”
  </span>
);
const forGroup = ({ group }: Words): ReactNode => group !== undefined && <> for {quoted(group)}</>;

// biome-ignore format: This is a table, with one sentence on each line.
const SENTENCES: Record<LogAction, (words: Words) => ReactNode> = {
  role_changed: ({ who, whom, by, member, role = '' }) => by?.id === member?.id
    ? <>{who} became {ROLE_WORDS[role] ?? role}.</>
    : <>{who} made {whom} {ROLE_WORDS[role] ?? role}.</>,
  member_renamed: ({ who, whom }) => <>{who} renamed {whom}.</>,
  groups_changed: ({ who, whom, groups = [] }) => groups.length === 0
    ? <>{who} took {whom} out of every group.</>
    : <>{who} set the groups of {whom} to {quoted(groups.join('”, “'))}.</>,
  credit_limit_changed: ({ who, whom, amount, money }) => <>{who} set the credit limit of {whom} to {amount === undefined ? "the site's" : money}.</>,
  member_suspended: ({ who, whom }) => <>{who} suspended {whom}.</>,
  member_restored: ({ who, whom }) => <>{who} ended the suspension of {whom}.</>,
  member_deleted: ({ who, member }) => <>{who} deleted account no. {member?.id}.</>,
  debt_written_off: ({ whom, money }) => <>{whom}'s debt of {money} went to the mint.</>,
  recovery_issued: ({ who, whom }) => <>{who} made a recovery link for {whom}.</>,
  invites_created: (words) => <>{words.who} made {invites(words.count)}{forGroup(words)}.</>,
  invite_revoked: (words) => <>{words.who} revoked {invites(words.count)}{forGroup(words)}.</>,
  roster_imported: (words) => <>{words.who} imported a list{forGroup(words)}, which made or changed {invites(words.count)}.</>,
  grant: (words) => <>{words.who} granted {words.money}{each(words)} to {words.whom}.</>,
  charge: (words) => <>{words.who} charged {words.money}{each(words)} to {words.whom}.</>,
  grant_undone: (words) => <>{words.who} undid a grant of {words.money}{each(words)} to {words.whom}.</>,
  charge_undone: (words) => <>{words.who} undid a charge of {words.money}{each(words)} to {words.whom}.</>,
  reset: (words) => <>{words.who} started a new term for {words.whom}, with {words.money}{each(words)}.</>,
  grant_scheduled: (words) => <>{words.who} scheduled a grant of {words.money}{each(words)} to {words.whom}.</>,
  charge_scheduled: (words) => <>{words.who} scheduled a charge of {words.money}{each(words)} to {words.whom}.</>,
  standing_order_paused: ({ who, money }) => <>{who} paused a standing order of {money}.</>,
  standing_order_resumed: ({ who, money }) => <>{who} resumed a standing order of {money}.</>,
  standing_order_cancelled: ({ who, money }) => <>{who} cancelled a standing order of {money}.</>,
  payment_reversed: ({ who, whom }) => <>{who} reversed a payment to {whom}.</>,
  text_hidden: ({ who, whom }) => <>{who} hid a reported text by {whom}.</>,
  report_dismissed: ({ who, whom }) => <>{who} dismissed a report about {whom}.</>,
  settings_changed: ({ who }) => <>{who} changed the settings.</>,
  audit_started: ({ who }) => <>{who} started an audit.</>,
  balances_downloaded: (words) => <>{words.who} downloaded the balances{forGroup(words)}.</>,
  movements_downloaded: ({ who }) => <>{who} downloaded the movements.</>,
  backup_downloaded: ({ who }) => <>{who} downloaded a backup of the whole site.</>,
  study_created: ({ who, studyID }) => <>{who} created {study(studyID)}.</>,
  study_changed: ({ who, studyID }) => <>{who} changed {study(studyID)}.</>,
  study_opened: ({ who, studyID }) => <>{who} opened {study(studyID)}.</>,
  study_closed: ({ who, studyID }) => <>{who} closed {study(studyID)}.</>,
  study_deleted: ({ who, studyID }) => <>{who} deleted {study(studyID)}.</>,
  study_exported: ({ who, studyID }) => <>{who} downloaded the data of {study(studyID)}.</>,
  study_key_downloaded: ({ who, studyID }) => <>{who} downloaded the key of {study(studyID)}.</>,
  study_key_destroyed: ({ who, studyID }) => <>{who} destroyed the key of {study(studyID)}.</>,
  confederate_created: ({ who, whom, studyID }) => <>{who} created the confederate {whom} for {study(studyID)}.</>,
};

/** A newer server may know actions that this page does not. */
function unknownSentence({ who, whom, member, action }: Words): ReactNode {
  return (
    <>
      {who} did {quoted(action.replaceAll('_', ' '))}
      {member && <> to {whom}</>}.
    </>
  );
}

export function LogSentence({ entry }: { entry: LogEntry }): ReactNode {
  const { action, by, amount } = entry;
  const sentenceOf = Object.hasOwn(SENTENCES, action) ? SENTENCES[action as LogAction] : unknownSentence;
  const who = by ? <MemberName person={by} /> : <strong>The command line</strong>;
  return (
    <p className="headline">
      {sentenceOf({ ...entry, who, whom: whomOf(entry), money: <Amount of={amount} /> })}
    </p>
  );
}

function whomOf({ member, group, all, count }: LogEntry): ReactNode {
  if (member) return <MemberName person={member} />;
  if (group !== undefined)
    return (
      <>
        the group {quoted(group)} ({people(count)})
      </>
    );
  return all ? `everyone (${people(count)})` : people(count);
}

/** The number tells one deleted account from another. */
export function MemberName({ person }: { person: Person }): ReactNode {
  if (person.deleted) return <i className="deleted">Deleted account no. {person.id}</i>;
  return (
    <Link href={`/app/admin/members/${person.id}`}>
      <Name person={person} />
    </Link>
  );
}
