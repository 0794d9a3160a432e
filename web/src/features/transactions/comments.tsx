import { useInfiniteQuery } from '@tanstack/react-query';
import { type ReactNode, useState } from 'react';
import { Link } from 'wouter';
import type { Audience, Comment, Transaction } from '../../../../src/client/index.ts';
import { tessera } from '../../api/client.ts';
import { causeOf } from '../../api/errors.ts';
import { useSession } from '../../api/session.ts';
import { holdsAll } from '../../lib/use-edits.ts';
import { Form, Outcome } from '../../parts/action-controls.tsx';
import { Entry } from '../../parts/entry.tsx';
import { Name } from '../../parts/person.tsx';
import { QueryList } from '../../parts/query-list.tsx';
import { useAction } from '../../parts/use-action.ts';
import { ConfirmButton } from '../../ui/controls/confirm-button.tsx';
import { Field } from '../../ui/controls/field.tsx';
import { Age } from '../../ui/display/age.tsx';
import { Empty } from '../../ui/display/empty.tsx';
import { commentsQuery } from './queries.ts';

const READERS: Record<Audience, string> = {
  private: 'Only the two parties can read it.',
  friends: 'Friends of either party can read it',
  public: 'Anyone signed in can read it',
};

function readersOf({ status, audience }: Transaction): string {
  if (audience === 'private' || status === 'denied' || status === 'cancelled') return READERS.private;
  return `${READERS[audience]}${status === 'pending' ? ' once the request is paid' : ''}.`;
}

export function Comments({ transaction }: { transaction: Transaction }): ReactNode {
  const { me } = useSession();
  const query = useInfiniteQuery(commentsQuery(me.id, transaction.id));
  const [text, setText] = useState('');
  /** A new comment is the last in the thread, so this loads every remaining page. */
  async function readAll(): Promise<Comment[]> {
    let read = await query.refetch({ throwOnError: true });
    while ('hasNextPage' in read && read.hasNextPage)
      read = await query.fetchNextPage({ throwOnError: true });
    return read.data ?? [];
  }
  const add = useAction({
    send: (_knownIDs: number[]) => tessera.addComment(transaction.id, text),
    tookEffect: async (knownIDs) =>
      (await readAll()).some(
        ({ id, ...comment }) =>
          !knownIDs.includes(id) && comment.author.id === me.id && holdsAll(comment, { text }),
      ),
    onDone() {
      setText('');
      readAll().catch(() => {});
    },
    explain: (error) => causeOf(error).replace('The text', 'A comment'),
  });
  const isParty = [transaction.actor.id, transaction.target.id].includes(me.id);
  return (
    <>
      <h2>Comments</h2>
      <QueryList
        query={query}
        label="Comments"
        whenEmpty={<Empty icon="comment">No comments yet.</Empty>}
        moreLabel="Show newer"
        isManual
      >
        {(comment) => <CommentItem comment={comment} mayDelete={isParty || comment.author.id === me.id} />}
      </QueryList>
      <Form action={add} submit="Post" onSubmit={() => add.run(query.data?.map(({ id }) => id) ?? [])}>
        <Field
          label="Add a comment"
          hint={readersOf(transaction)}
          dir="auto"
          autoComplete="off"
          required
          readOnly={add.isBusy}
          value={text}
          onChange={(event) => setText(event.target.value)}
        />
      </Form>
    </>
  );
}

function CommentItem({ comment, mayDelete }: { comment: Comment; mayDelete: boolean }): ReactNode {
  const { id, transactionID, author, text, dateCreated } = comment;
  const remove = useAction({
    send: () => tessera.deleteComment(transactionID, id),
    tookEffect: async () =>
      (await tessera.listComments(transactionID, { lastCommentID: id - 1, limit: 1 })).comments[0]?.id !== id,
  });
  return (
    <>
      <Entry
        avatarOf={author}
        named={[author]}
        headline={
          <Link href={`/app/people/${author.id}`}>
            <Name person={author} />
          </Link>
        }
        note={text}
        details={<Age of={dateCreated} />}
        controls={
          mayDelete && (
            <ConfirmButton
              look="text"
              question="Delete this comment?"
              disabled={remove.isBusy}
              onConfirm={remove.run}
            >
              Delete
            </ConfirmButton>
          )
        }
      />
      <Outcome of={remove} />
    </>
  );
}
