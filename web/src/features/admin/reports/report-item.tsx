import type { ReactNode } from 'react';
import { Link } from 'wouter';
import type { Person, Report, Transaction } from '../../../../../src/client/index.ts';
import { useSession } from '../../../api/session.ts';
import { Amount } from '../../../parts/amount.tsx';
import { Identity, PersonLink, Username } from '../../../parts/person.tsx';
import { Age } from '../../../ui/display/age.tsx';
import { UserText } from '../../../ui/display/user-text.tsx';
import { partiesOf } from '../../transactions/parties.ts';
import { isOrganiser } from '../access.ts';
import { textOf } from './reported-text.ts';
import { Verdicts } from './verdicts.tsx';

const KINDS: Record<Report['kind'], string> = {
  transaction: 'Note',
  comment: 'Comment',
  profile: 'Name',
  item: 'Item in the shop',
};

const pageOf = ({ id }: Person): string => `/app/admin/members/${id}`;

export function ReportItem({ report }: { report: Report }): ReactNode {
  const { kind, status, author, reporter, reason, transaction, handledBy, dateCreated, dateHandled } = report;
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
        <small>
          {KINDS[kind]} {transaction && <OfTransaction transaction={transaction} />}
          {(kind === 'profile' || kind === 'item') && text && 'as it is now'}
          {report.item?.status === 'removed' && ', no longer for sale'}
        </small>
        <p className="note" dir="auto">
          {text ?? <i className="erased">{status === 'hidden' ? 'Hidden by staff' : 'There is none now'}</i>}
        </p>
      </div>
      <p className="report-source">
        Reported <Age of={dateCreated} /> by{' '}
        {reporter.deleted ? (
          <Username person={reporter} />
        ) : (
          <Link href={pageOf(reporter)}>
            <Username person={reporter} />
          </Link>
        )}
        {reason !== null && (
          <>
            : “<UserText>{reason}</UserText>”
          </>
        )}
      </p>
      {dateHandled !== undefined && (
        <p className="report-source">
          <strong>{status === 'hidden' ? 'Hidden' : 'Dismissed'}</strong> <Age of={dateHandled} /> by{' '}
          {handledBy ? <Username person={handledBy} /> : 'the operator'}
        </p>
      )}
      <Verdicts report={report} />
    </>
  );
}

function OfTransaction({ transaction }: { transaction: Transaction }): ReactNode {
  const { id, status, amount, by } = transaction;
  const { payer, payee } = partiesOf(transaction);
  const isPaid = status === 'settled';
  const noun = by ? 'reversal' : isPaid ? 'payment' : 'request';
  return (
    <>
      on a {isOrganiser(useSession().me) ? <Link href={`/app/admin/transactions/${id}`}>{noun}</Link> : noun}
      {amount !== undefined && (
        <>
          {' '}
          of <Amount of={amount} />
        </>
      )}{' '}
      from <Username person={isPaid ? payer : payee} /> to <Username person={isPaid ? payee : payer} />
    </>
  );
}
