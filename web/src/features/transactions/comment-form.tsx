import { type ReactNode, useRef, useState } from 'react';
import type { Comment, Transaction } from '../../../../src/client/index.ts';
import { tessera } from '../../api/client.ts';
import { causeOf } from '../../api/errors.ts';
import { useSession } from '../../api/session.ts';
import { t } from '../../lib/language/messages.ts';
import { Form } from '../../parts/action-controls.tsx';
import { useAction } from '../../parts/use-action.ts';
import { Field } from '../../ui/controls/field.tsx';

function readersOf({ status, audience, actor, target }: Transaction): string {
  if (audience === 'private' || status === 'denied' || status === 'cancelled')
    return actor.shared || target.shared
      ? t("The two parties can read it, and so can the shared account's members.")
      : t('Only the two parties can read it.');
  if (status === 'pending')
    return audience === 'friends'
      ? t('Friends of either party can read it once the request is paid.')
      : t('Anyone signed in can read it once the request is paid.');
  return audience === 'friends'
    ? t('Friends of either party can read it.')
    : t('Anyone signed in can read it.');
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
    // Not translated: it only sharpens the server's English.
    explain: (error) => causeOf(error).replace('The text', 'A comment'),
  });
  return (
    <Form action={add} submit={t('Post', { context: 'verb' })} onSubmit={() => add.run(text)}>
      <Field
        label={t('Add a comment')}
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
