import { useMutation } from '@tanstack/react-query';
import { type ReactNode, useState } from 'react';
import { type RequestAnswer, TesseraError, type Transaction } from '../../../src/client/index.ts';
import { refreshEverything, tessera } from '../lib/api.ts';
import { useSession } from '../lib/session.ts';
import { AudiencePicker } from './audience-picker.tsx';
import { Problem } from './problem.tsx';

export function RequestButtons({ request }: { request: Transaction }): ReactNode {
  const { me, formatMoney } = useSession();
  const [audience, setAudience] = useState(request.audience);
  const answer = useMutation({
    mutationFn: (action: RequestAnswer['action']) => tessera.answerRequest(request.id, { action, audience }),
    // Also after a failure: the other person may have been faster, or only the answer may have been lost.
    onSettled: refreshEverything,
  });
  const button = (action: RequestAnswer['action'], label: string, style: string): ReactNode => (
    <button type="button" className={style} disabled={answer.isPending} onClick={() => answer.mutate(action)}>
      {label}
    </button>
  );
  const isInDoubt = answer.error instanceof TesseraError && answer.error.isOutcomeUnknown;
  const isMine = request.actor.id === me.id;

  return (
    <>
      {!isMine && request.audience !== 'private' && (
        <AudiencePicker value={audience} widest={request.audience} onChange={setAudience} />
      )}
      <div className="actions">
        {!isMine && button('approve', `Approve and pay ${formatMoney(request.amount)}`, 'button primary')}
        {isMine ? button('cancel', 'Cancel request', 'button quiet') : button('deny', 'Deny', 'button quiet')}
      </div>
      <Problem
        message={
          isInDoubt
            ? 'The server did not answer, so this may or may not have gone through. Trying again is safe.'
            : answer.error?.message
        }
      />
    </>
  );
}
