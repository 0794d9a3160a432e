import { type ReactNode, useRef, useState } from 'react';
import type { Audience, Comment, Transaction } from '../../../../src/client/index.ts';
import { tessera } from '../../api/client.ts';
import { causeOf } from '../../api/errors.ts';
import { useSession } from '../../api/session.ts';
import { Form } from '../../parts/action-controls.tsx';
import { useAction } from '../../parts/use-action.ts';
import { Field } from '../../ui/controls/field.tsx';

const READERS: Record<Audience, string> = {
  private: 'Only the two parties can read it.',
  friends: 'Friends of either party can read it',
  public: 'Anyone signed in can read it',
};

function readersOf({ status, audience, actor, target }: Transaction): string {
  if (audience === 'private' || status === 'denied' || status === 'cancelled')
    return actor.shared || target.shared
      ? "The two parties can read it, and so can the shared account's members."
      : READERS.private;
  return `${READERS[audience]}${status === 'pending' ? ' once the request is paid' : ''}.`;
}

interface CommentFormProps {
  transaction: Transaction;
  /** Loads the rest of the thread, at whose end a new comment will stand. */
  readToEnd(): Promise<Comment[]>;
}

export function CommentForm({ transaction, readToEnd }: CommentFormProps): ReactNode {
  const { me } = useSession();
  const [text, setText] = useState('');
  // Only a comment after this one can be the one that was sent. The person may have written the same before.
  const lastIDBefore = useRef<number>(undefined);
  const add = useAction({
    async send(sent: string) {
      lastIDBefore.current = undefined;
      lastIDBefore.current = (await readToEnd()).at(-1)?.id ?? 0;
      return tessera.addComment(transaction.id, sent);
    },
    async tookEffect(sent) {
      const lastCommentID = lastIDBefore.current;
      if (lastCommentID === undefined) return false;
      const { comments } = await tessera.listComments(transaction.id, { lastCommentID, limit: 100 });
      return comments.some((comment) => comment.author.id === me.id && comment.text === sent);
    },
    onDone() {
      setText('');
      // The list reports its own failure.
      readToEnd().catch(() => {});
    },
    explain: (error) => causeOf(error).replace('The text', 'A comment'),
  });
  return (
    <Form action={add} submit="Post" onSubmit={() => add.run(text)}>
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
  );
}
