import type { ReactNode } from 'react';
import { Link } from 'wouter';
import type { Person, Report, Transaction } from '../../../../../src/client/index.ts';
import { useSession } from '../../../api/session.ts';
import { t } from '../../../lib/language/messages.ts';
import { rich } from '../../../lib/language/rich.ts';
import { Amount } from '../../../parts/amount.tsx';
import { Identity, PersonLink, Username } from '../../../parts/person.tsx';
import { Age } from '../../../ui/display/age.tsx';
import { UserText } from '../../../ui/display/user-text.tsx';
import { partiesOf } from '../../transactions/parties.ts';
import { isOrganiser } from '../access.ts';
import { textOf } from './reported-text.ts';
import { Verdicts } from './verdicts.tsx';

const pageOf = ({ id }: Person): string => `/app/admin/members/${id}`;

export function ReportItem({ report }: { report: Report }): ReactNode {
  const { status, author, dateHandled } = report;
  const text = textOf(report);
  return (
    <>
      {author.deleted ? (
        <div className="person">
          <Identity person={author} />
        </div>
      ) : (
        <PersonLink person={author} href={pageOf(author)} />
      )}
      <div className="reported-text">
        <small>{subjectOf(report, Boolean(text))}</small>
        <p className="note" dir="auto">
          {text ?? (
            <i className="erased">{status === 'hidden' ? t('Hidden by staff') : t('There is none now')}</i>
          )}
        </p>
      </div>
      <p className="report-source">
        <Reporting report={report} />
      </p>
      {dateHandled !== undefined && (
        <p className="report-source">
          <Handling report={report} date={dateHandled} />
        </p>
      )}
      <Verdicts report={report} />
    </>
  );
}

/** Which text was reported. */
function subjectOf({ kind, transaction, item }: Report, hasText: boolean): ReactNode {
  if (kind === 'profile') return hasText ? t('Name as it is now') : t('Name');
  if (kind === 'item') {
    if (item?.status !== 'removed')
      return hasText ? t('Item in the shop as it is now') : t('Item in the shop');
    return hasText
      ? t('Item in the shop as it is now, no longer for sale')
      : t('Item in the shop, no longer for sale');
  }
  if (transaction) return <OnTransaction isComment={kind === 'comment'} transaction={transaction} />;
  return kind === 'comment' ? t('Comment', { context: 'noun' }) : t('Note');
}

function OnTransaction({
  isComment,
  transaction,
}: {
  isComment: boolean;
  transaction: Transaction;
}): ReactNode {
  const { me } = useSession();
  const { id, status, by } = transaction;
  const { payer, payee } = partiesOf(transaction);
  const isPaid = status === 'settled';
  const kind = by ? 'reversal' : isPaid ? 'payment' : 'request';
  const from = <Username person={isPaid ? payer : payee} />;
  const to = <Username person={isPaid ? payee : payer} />;
  const link = (text: ReactNode) =>
    isOrganiser(me) ? <Link href={`/app/admin/transactions/${id}`}>{text}</Link> : text;
  if (transaction.amount === undefined)
    return isComment
      ? rich(
          'Comment on a <link>{kind, select, reversal {reversal} payment {payment} other {request}}</link> from {from} to {to}',
          { kind, link, from, to },
        )
      : rich(
          'Note on a <link>{kind, select, reversal {reversal} payment {payment} other {request}}</link> from {from} to {to}',
          { kind, link, from, to },
        );
  const amount = <Amount of={transaction.amount} />;
  return isComment
    ? rich(
        'Comment on a <link>{kind, select, reversal {reversal} payment {payment} other {request}}</link> of {amount} from {from} to {to}',
        { kind, link, amount, from, to },
      )
    : rich(
        'Note on a <link>{kind, select, reversal {reversal} payment {payment} other {request}}</link> of {amount} from {from} to {to}',
        { kind, link, amount, from, to },
      );
}

function Reporting({ report: { reporter: person, reason, dateCreated } }: { report: Report }): ReactNode {
  const when = <Age of={dateCreated} />;
  const username = <Username person={person} />;
  const reporter = person.deleted ? username : <Link href={pageOf(person)}>{username}</Link>;
  return reason === null
    ? rich('Reported {when} by {reporter}', { when, reporter })
    : rich('Reported {when} by {reporter}: “{reason}”', {
        when,
        reporter,
        reason: <UserText>{reason}</UserText>,
      });
}

function Handling({ report: { status, handledBy }, date }: { report: Report; date: number }): ReactNode {
  const when = <Age of={date} />;
  return handledBy
    ? rich('<strong>{status, select, hidden {Hidden} other {Dismissed}}</strong> {when} by {who}', {
        status,
        when,
        who: <Username person={handledBy} />,
      })
    : rich('<strong>{status, select, hidden {Hidden} other {Dismissed}}</strong> {when} by the operator', {
        status,
        when,
      });
}
