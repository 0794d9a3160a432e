import { useMutation, useQuery } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { Link } from 'wouter';
import type { Person, Transaction } from '../../../src/client/index.ts';
import { Button } from '../components/button.tsx';
import { Comments } from '../components/comments.tsx';
import { BLOCK_QUESTION } from '../components/friend-buttons.tsx';
import { Loaded } from '../components/loaded.tsx';
import { NarrowButtons } from '../components/narrow-buttons.tsx';
import { Page } from '../components/page.tsx';
import { Problem } from '../components/problem.tsx';
import { RequestButtons } from '../components/request-buttons.tsx';
import { Signature } from '../components/signature.tsx';
import { partiesOf, TransactionSummary } from '../components/transaction-summary.tsx';
import { refreshEverything, tessera } from '../lib/api.ts';
import { formatDateTime } from '../lib/dates.ts';
import { useSession } from '../lib/session.ts';

const TITLES: Record<Transaction['status'], string> = {
  settled: 'Payment complete',
  pending: 'Request pending',
  denied: 'Request denied',
  cancelled: 'Request cancelled',
};

const handleOf = (person: Person): string => (person.deleted ? person.displayName : `@${person.username}`);

export function TransactionPage({ id }: { id: number }): ReactNode {
  const query = useQuery(useSession().queries.transaction(id));
  return (
    <Page title={query.data ? TITLES[query.data.status] : 'Transaction'}>
      <Loaded query={query}>
        {(transaction) => (
          <>
            <Details transaction={transaction} />
            {transaction.keyFingerprint && <Signature id={id} keyFingerprint={transaction.keyFingerprint} />}
            <Comments transaction={transaction} />
            <BlockButton transaction={transaction} />
          </>
        )}
      </Loaded>
      <Link className="button quiet" href="/">
        Back to home
      </Link>
    </Page>
  );
}

function Details({ transaction }: { transaction: Transaction }): ReactNode {
  const { me, formatMoney } = useSession();
  const { id, audience, likesCount, status, balance, dateCreated, dateCompleted } = transaction;
  const { payer, payee } = partiesOf(transaction);
  // Whoever is asked picks the audience as they approve.
  const narrowers = { settled: [payer, payee], pending: [payee], denied: [], cancelled: [] }[status];
  const mayNarrow = audience !== 'private' && narrowers.some((party) => party.id === me.id);
  return (
    <section className="card stack">
      <TransactionSummary transaction={transaction} />
      <dl className="facts">
        <dt>From</dt>
        <dd>{handleOf(payer)}</dd>
        <dt>To</dt>
        <dd>{handleOf(payee)}</dd>
        <dt>Date</dt>
        <dd>{formatDateTime(dateCompleted ?? dateCreated)}</dd>
        {status === 'settled' && balance !== undefined && (
          <>
            <dt>Balance after</dt>
            <dd>{formatMoney(balance)}</dd>
          </>
        )}
        {status !== 'pending' && likesCount > 0 && <LikedBy id={id} count={likesCount} />}
      </dl>
      {status === 'pending' && <RequestButtons request={transaction} />}
      {mayNarrow && (
        <NarrowButtons
          from={audience}
          subject="it"
          narrow={async (to) => void (await tessera.narrowTransaction(id, to))}
        />
      )}
    </section>
  );
}

function LikedBy({ id, count }: { id: number; count: number }): ReactNode {
  const people = useQuery(useSession().queries.likes(id)).data ?? [];
  if (people.length === 0) return null;
  return (
    <>
      <dt>Liked by</dt>
      <dd>
        {people.map(handleOf).join(', ')}
        {count > people.length && ` and ${count - people.length} more`}
      </dd>
    </>
  );
}

function BlockButton({ transaction: { id, actor, target } }: { transaction: Transaction }): ReactNode {
  const { me } = useSession();
  const block = useMutation({ mutationFn: () => tessera.blockOtherParty(id), onSuccess: refreshEverything });
  const other = actor.id === me.id ? target : target.id === me.id ? actor : undefined;
  if (!other || other.deleted) return null;
  if (block.isSuccess) return <small role="status">You have blocked @{other.username}.</small>;
  return (
    <>
      <Problem message={block.error?.message} />
      <Button
        look="quiet"
        disabled={block.isPending}
        onClick={() => confirm(BLOCK_QUESTION) && block.mutate()}
      >
        Block @{other.username}
      </Button>
    </>
  );
}
