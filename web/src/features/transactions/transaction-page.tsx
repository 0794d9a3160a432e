import { useQuery } from '@tanstack/react-query';
import { Fragment, type ReactNode, useEffect, useEffectEvent } from 'react';
import { Link } from 'wouter';
import type { Audience, Transaction } from '../../../../src/client/index.ts';
import { tessera } from '../../api/client.ts';
import { useMay } from '../../api/permissions.ts';
import { useSession } from '../../api/session.ts';
import { Page } from '../../layout/page.tsx';
import { formatDateTime } from '../../lib/dates.ts';
import { t } from '../../lib/language/messages.ts';
import { rich } from '../../lib/language/rich.ts';
import { ActionButton, Outcome } from '../../parts/action-controls.tsx';
import { Amount, LargeAmount } from '../../parts/amount.tsx';
import { Avatar } from '../../parts/avatar.tsx';
import { IfMay } from '../../parts/if-may.tsx';
import { Loaded } from '../../parts/loaded.tsx';
import { Username } from '../../parts/person.tsx';
import { useAction } from '../../parts/use-action.ts';
import { Icon, type IconName } from '../../ui/display/icon.tsx';
import { AUDIENCE_TEXTS, narrowerThan } from '../audience/audiences.ts';
import { isDisclosed, staffSightOf } from '../audience/disclosure.ts';
import { NarrowButtons } from '../audience/narrow-buttons.tsx';
import { blockQuestion } from '../people/friend-buttons.tsx';
import { PushOffer } from '../push/offer.tsx';
import { useReporting } from '../reporting/use-reporting.tsx';
import { RequestButtons } from '../requests/request-buttons.tsx';
import { Comments } from './comments.tsx';
import { endingOf } from './ending.ts';
import { LikeButton, useLiking } from './like-button.tsx';
import { noteOf } from './note.tsx';
import { directionOf, otherPartyOf, partiesOf, reverserOf } from './parties.ts';
import { likesQuery, transactionQuery } from './queries.ts';
import { Refunds } from './refunds/refunds.tsx';
import { PaidBack, RelatedLinks } from './related.tsx';
import { Signature } from './signature.tsx';
import { Headline } from './transaction-summary.tsx';

const TITLES: Record<Transaction['status'], string> = {
  settled: t('Payment complete'),
  pending: t('Request pending'),
  denied: t('Request denied'),
  cancelled: t('Request cancelled'),
};

function titleOf(transaction: Transaction): string {
  if (reverserOf(transaction)) return t('Reversal');
  return transaction.refundOf === undefined ? TITLES[transaction.status] : t('Refund complete');
}

const STATUS_ICONS: Record<Transaction['status'], IconName> = {
  settled: 'check',
  pending: 'clock',
  denied: 'remove',
  cancelled: 'remove',
};

export function TransactionPage({ id }: { id: number }): ReactNode {
  const query = useQuery(transactionQuery(useSession().me.id, id));
  return (
    <Page title={query.data ? titleOf(query.data) : t('Transaction')} parent="/">
      <Loaded query={query}>
        {(transaction) => (
          <>
            <Details transaction={transaction} />
            <PushOffer after={transaction} />
            {transaction.keyFingerprint && <Signature transaction={transaction} />}
            <Refunds payment={transaction} />
            <Comments transaction={transaction} />
            <IfMay to="socialize">
              <BlockButton transaction={transaction} />
            </IfMay>
            <WaysToStaff transaction={transaction} />
          </>
        )}
      </Loaded>
    </Page>
  );
}

function Details({ transaction }: { transaction: Transaction }): ReactNode {
  const { me } = useSession();
  const { id, audience, likesCount, status, balance, by, byMember, dateCreated, dateCompleted } = transaction;
  const { payer, payee } = partiesOf(transaction);
  // The payer of a pending request is left out here, because they choose the audience when they approve it.
  const narrowers = { settled: [payer, payee], pending: [payee], denied: [], cancelled: [] }[status];
  const mayNarrow =
    useMay('manage') && audience !== 'private' && narrowers.some((party) => party.id === me.id);
  // The choice says for itself what staff see.
  const choosesAudience = status === 'pending' && payer.id === me.id && audience !== 'private';
  const liking = useLiking(transaction);
  const narrowing = useAction({
    send: (wanted: Audience) => tessera.narrowTransaction(id, wanted),
    tookEffect: async (wanted) => !narrowerThan((await tessera.getTransaction(id)).audience).includes(wanted),
  });
  return (
    <section className="card stack">
      <div className="portrait">
        <div className="flow">
          <Avatar person={payer} />
          <span className="emblem" data-tone={status}>
            <Icon name={STATUS_ICONS[status]} />
          </span>
          <Avatar person={payee} />
        </div>
        <p className="headline">
          <Headline transaction={transaction} />
        </p>
        {status === 'pending' && (
          <small>
            <Username person={payee.id === me.id ? payer : payee} />
          </small>
        )}
        {transaction.amount !== undefined && (
          <LargeAmount of={transaction.amount} direction={directionOf(transaction, me.id)} />
        )}
        <p className="note" dir="auto">
          {noteOf(transaction)}
        </p>
        {transaction.cancelReason && <small>{endingOf(transaction)}</small>}
        <PaidBack transaction={transaction} />
        <RelatedLinks transaction={transaction} />
        {status !== 'pending' && (
          <div className="reactions">
            <LikeButton transaction={transaction} liking={liking} />
          </div>
        )}
      </div>
      <Outcome of={liking} />
      {isDisclosed(transaction) && !choosesAudience && (
        <p className="audience">
          <Icon name="shield" />
          <span>{staffSightOf(transaction)}</span>
        </p>
      )}
      {status === 'pending' && <RequestButtons request={transaction} />}
      <dl className="facts">
        <dt>{t('From', { context: 'payer' })}</dt>
        <dd>
          <Username person={payer} />
        </dd>
        <dt>{t('To', { context: 'payee' })}</dt>
        <dd>
          <Username person={payee} />
        </dd>
        {by && (
          <>
            <dt>{byMember ? t('By', { context: 'who did it' }) : t('Reversed by')}</dt>
            <dd>
              <Username person={by} />
            </dd>
          </>
        )}
        <dt>{t('Date')}</dt>
        <dd>{formatDateTime(dateCompleted ?? dateCreated)}</dd>
        <dt>{t('Audience')}</dt>
        <dd>
          <Icon name={audience} /> {AUDIENCE_TEXTS[audience].label}
        </dd>
        {status === 'settled' && balance !== undefined && (
          <>
            <dt>{t('Balance after')}</dt>
            <dd>
              <Amount of={balance} />
            </dd>
          </>
        )}
        {status !== 'pending' && likesCount > 0 && <LikedBy id={id} count={likesCount} />}
      </dl>
      {mayNarrow ? (
        <NarrowButtons
          from={audience}
          subject="one"
          narrowing={narrowing}
          isDisclosed={isDisclosed(transaction)}
        />
      ) : (
        <Outcome of={narrowing} />
      )}
    </section>
  );
}

function LikedBy({ id, count }: { id: number; count: number }): ReactNode {
  const people = useQuery(likesQuery(useSession().me.id, id)).data ?? [];
  if (people.length === 0) return null;
  const names = people.map((person, index) => (
    <Fragment key={person.id}>
      {index > 0 && ', '}
      <Username person={person} />
    </Fragment>
  ));
  const more = count - people.length;
  return (
    <>
      <dt>{t('Liked by')}</dt>
      <dd>
        {more > 0
          ? rich('{names} and {more, plural, one {# more} other {# more}}', { names: <>{names}</>, more })
          : names}
      </dd>
    </>
  );
}

function WaysToStaff({ transaction }: { transaction: Transaction }): ReactNode {
  const { me } = useSession();
  const label = transaction.status === 'settled' ? t('Report this payment') : t('Report this request');
  const reporting = useReporting({ transaction }, label);
  return (
    <>
      {reporting.button}
      {reporting.form}
      {me.role === 'organiser' && (
        <Link className="button text" href={`/app/admin/transactions/${transaction.id}`}>
          {t('Open in the console')}
        </Link>
      )}
    </>
  );
}

function BlockButton({ transaction }: { transaction: Transaction }): ReactNode {
  const { id, otherBlocked } = transaction;
  const other = otherPartyOf(transaction, useSession().me.id);
  const username = other && <Username person={other} />;
  const blocked = other && rich('You have blocked {username}.', { username });
  const block = useAction({
    send: () => tessera.blockOtherParty(id),
    tookEffect: async () => (await tessera.getTransaction(id)).otherBlocked === true,
    success: () => blocked,
  });
  // The block can be lifted on another device.
  const forgetOutcome = useEffectEvent(block.clear);
  useEffect(() => {
    if (!otherBlocked) forgetOutcome();
  }, [otherBlocked]);
  if (!other || other.deleted) return <Outcome of={block} />;
  if (block.notice?.tone === 'success') return <Outcome of={block} />;
  if (otherBlocked) return <small>{blocked}</small>;
  return (
    <ActionButton action={block} look="text" {...blockQuestion(other)}>
      <span>{rich('Block {username}', { username })}</span>
    </ActionButton>
  );
}
