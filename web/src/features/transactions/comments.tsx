import { useInfiniteQuery } from '@tanstack/react-query';
import { type ReactNode, useEffect, useRef, useState } from 'react';
import { useSearchParams } from 'wouter';
import type { Comment, Transaction } from '../../../../src/client/index.ts';
import { tessera } from '../../api/client.ts';
import { useMay } from '../../api/permissions.ts';
import { useSession } from '../../api/session.ts';
import { Outcome } from '../../parts/action-controls.tsx';
import { Entry } from '../../parts/entry.tsx';
import { Username } from '../../parts/person.tsx';
import { QueryList } from '../../parts/query-list.tsx';
import { useAction } from '../../parts/use-action.ts';
import { Button } from '../../ui/controls/button.tsx';
import { ConfirmButton } from '../../ui/controls/confirm-button.tsx';
import { Age } from '../../ui/display/age.tsx';
import { Empty } from '../../ui/display/empty.tsx';
import { Message } from '../../ui/display/message.tsx';
import { UserText } from '../../ui/display/user-text.tsx';
import { useReporting } from '../reporting/use-reporting.tsx';
import { CommentForm } from './comment-form.tsx';
import { NameLink } from './name-link.tsx';
import { otherPartyOf } from './parties.ts';
import { commentsQuery } from './queries.ts';
import './comments.css';
import { t } from '../../lib/language/messages.ts';
import { rich } from '../../lib/language/rich.ts';

/** With `?comment=ID` in the address, that comment comes into view. A long thread is then shown from there on. */
export function Comments({ transaction }: { transaction: Transaction }): ReactNode {
  const { me } = useSession();
  const mayComment = useMay('socialize');
  const wantedID =
    Number(
      useSearchParams()[0]
        .get('comment')
        ?.match(/^[1-9]\d{0,14}$/)?.[0],
    ) || undefined;
  const [start, setStart] = useState<'undecided' | 'wanted' | 'first'>('undecided');
  const firstID = start === 'wanted' ? wantedID : undefined;
  const query = useInfiniteQuery(commentsQuery(me.id, transaction.id, firstID));
  const isWantedFurtherOn = query.hasNextPage && Number(query.data?.at(-1)?.id) < Number(wantedID);
  if (start === 'undecided' && isWantedFurtherOn) setStart('wanted');
  async function readToEnd(): Promise<Comment[]> {
    for (;;) {
      const read = await query.fetchNextPage({ cancelRefetch: false, throwOnError: true });
      if (!read.hasNextPage) return read.data ?? [];
    }
  }
  const isParty = otherPartyOf(transaction, me.id) !== undefined;
  const isWantedGone =
    wantedID !== undefined &&
    query.isFetchedAfterMount &&
    !isWantedFurtherOn &&
    query.data?.every(({ id }) => id !== wantedID);
  return (
    <>
      <h2>{t('Comments')}</h2>
      <Message tone="doubt">{isWantedGone && t('That comment is no longer here.')}</Message>
      {firstID !== undefined && (
        <Button look="quiet" onClick={() => setStart('first')}>
          {t('Show from the first comment')}
        </Button>
      )}
      <QueryList
        query={query}
        label={t('Comments')}
        whenEmpty={
          firstID === undefined &&
          !transaction.reactionsClosed && <Empty icon="comment">{t('No comments yet.')}</Empty>
        }
        moreLabel={t('Show newer')}
        isManual
      >
        {(comment) => (
          <CommentItem
            comment={comment}
            transaction={transaction}
            isWanted={comment.id === wantedID}
            mayDelete={mayComment && (isParty || comment.author.id === me.id)}
          />
        )}
      </QueryList>
      {transaction.reactionsClosed ? (
        <small>{t('This transaction is closed to new likes and comments.')}</small>
      ) : (
        mayComment && <CommentForm transaction={transaction} readToEnd={readToEnd} />
      )}
    </>
  );
}

interface CommentItemProps {
  comment: Comment;
  transaction: Transaction;
  isWanted: boolean;
  mayDelete: boolean;
}

function CommentItem({ comment, transaction, isWanted, mayDelete }: CommentItemProps): ReactNode {
  const { id, transactionID, author, text, dateCreated } = comment;
  const remove = useAction({
    send: () => tessera.deleteComment(transactionID, id),
    tookEffect: async () =>
      (await tessera.listComments(transactionID, { lastCommentID: id - 1, limit: 1 })).comments[0]?.id !== id,
  });
  const isOwn = author.id === useSession().me.id;
  const reporting = useReporting({ comment }, t('Report', { context: 'verb' }));
  const frame = useRef<HTMLDivElement>(null);
  useEffect(() => {
    if (!isWanted) return;
    frame.current?.focus({ preventScroll: true });
    frame.current?.scrollIntoView({ block: 'center' });
  }, [isWanted]);
  return (
    <>
      <div
        ref={frame}
        className={isWanted ? 'wanted-comment' : undefined}
        tabIndex={isWanted ? -1 : undefined}
      >
        <Entry
          avatarOf={author}
          named={[author]}
          headline={<NameLink person={author} within={transaction} />}
          note={text}
          details={<Age of={dateCreated} />}
          controls={
            <>
              {!isOwn && reporting.button}
              {mayDelete && (
                <ConfirmButton
                  look="text"
                  question={rich('Delete the comment of {author}?', { author: <Username person={author} /> })}
                  consequence={rich('“{text}”', { text: <UserText>{text}</UserText> })}
                  disabled={remove.isBusy}
                  onConfirm={remove.run}
                >
                  {t('Delete')}
                </ConfirmButton>
              )}
            </>
          }
        />
      </div>
      <Outcome of={remove} />
      {reporting.form}
    </>
  );
}
