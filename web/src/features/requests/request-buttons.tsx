import { type ReactNode, useState } from 'react';
import type { RequestAnswer, Transaction } from '../../../../src/client/index.ts';
import { tessera } from '../../api/client.ts';
import { useMay } from '../../api/permissions.ts';
import { useFreshBalance, useSession } from '../../api/session.ts';
import { DAY_MS } from '../../lib/dates.ts';
import { t } from '../../lib/language/messages.ts';
import { rich } from '../../lib/language/rich.ts';
import { Outcome } from '../../parts/action-controls.tsx';
import { Amount } from '../../parts/amount.tsx';
import { type Action, useAction } from '../../parts/use-action.ts';
import { Button } from '../../ui/controls/button.tsx';
import { Age } from '../../ui/display/age.tsx';
import { AudiencePicker } from '../audience/audience-picker.tsx';
import { narrowest } from '../audience/audiences.ts';
import { ActingAccount, BalanceBefore } from '../pay/balance-before.tsx';
import { usePayeeCautions } from '../pay/payee-cautions.tsx';
import { describeRefusal } from '../pay/refusals.tsx';
import { sign, useSigningChoice } from '../pay/signing.ts';
import { SigningCheckbox } from '../pay/signing-checkbox.tsx';

export function RequestButtons({ request }: { request: Transaction }): ReactNode {
  const { me } = useSession();
  if (!useMay('request')) return null;
  return request.actor.id === me.id ? <AskerButtons request={request} /> : <PayerButtons request={request} />;
}

type Answer = RequestAnswer & { isSigned?: boolean };

const STATUS_AFTER = { approve: 'settled', deny: 'denied', cancel: 'cancelled' } as const;

function useAnswer(request: Transaction): Action<Answer> {
  return useAction({
    async send({ isSigned, ...body }: Answer) {
      const assertion = isSigned ? await sign({ request, audience: body.audience }) : undefined;
      return tessera.answerRequest(request.id, { ...body, assertion });
    },
    tookEffect: async ({ action }) =>
      (await tessera.getTransaction(request.id)).status === STATUS_AFTER[action],
    explain: describeRefusal,
  });
}

function PayerButtons({ request }: { request: Transaction }): ReactNode {
  const answer = useAnswer(request);
  useFreshBalance(request.id);
  const [picked, setPicked] = useState(request.audience);
  const [isSigned, setIsSigned] = useSigningChoice(answer.error, Number(request.amount));
  const { cautions, isKnown } = usePayeeCautions(request.actor, Number(request.amount));
  const audience = narrowest(picked, request.audience);
  const amount = <Amount of={request.amount} />;
  return (
    <>
      {cautions}
      <fieldset className="stack" disabled={answer.isBusy} onChange={answer.clear}>
        {request.audience !== 'private' && (
          <AudiencePicker
            value={audience}
            widest={request.audience}
            disclosure={request}
            parties={[request.actor, request.target]}
            onChange={setPicked}
          />
        )}
        <SigningCheckbox isChecked={isSigned} onChange={setIsSigned} />
      </fieldset>
      <ActingAccount action="pay" />
      <BalanceBefore amount={Number(request.amount)} />
      <Outcome of={answer} />
      <div className="actions">
        <Button
          isGuarded
          look="primary"
          disabled={answer.isBusy || !isKnown}
          onClick={() => answer.run({ action: 'approve', audience, isSigned })}
        >
          <span>
            {isSigned
              ? rich('Sign and pay {amount}', { amount })
              : rich('Approve and pay {amount}', { amount })}
          </span>
        </Button>
        <Button
          isGuarded
          look="quiet"
          disabled={answer.isBusy}
          onClick={() => answer.run({ action: 'deny' })}
        >
          {t('Deny')}
        </Button>
      </div>
    </>
  );
}

function AskerButtons({ request }: { request: Transaction }): ReactNode {
  const answer = useAnswer(request);
  const remind = useAction({
    send: () => tessera.remind(request.id),
    tookEffect: async () => (await tessera.getTransaction(request.id)).dateReminded !== request.dateReminded,
    success: () => t('The reminder was sent.'),
    explain: describeRefusal,
  });
  const { dateReminded = 0 } = request;
  const mayRemind = Date.now() - dateReminded * 1000 >= DAY_MS;
  return (
    <>
      <Outcome of={answer.notice ? answer : remind} />
      <div className="actions">
        <Button
          isGuarded
          disabled={remind.isBusy || !mayRemind}
          onClick={() => {
            answer.clear();
            remind.run();
          }}
        >
          {t('Send a reminder')}
        </Button>
        <Button
          isGuarded
          look="quiet"
          disabled={answer.isBusy}
          onClick={() => answer.run({ action: 'cancel' })}
        >
          {t('Cancel request')}
        </Button>
      </div>
      {!mayRemind && (
        <small>
          {rich('Reminded {when}. You can do that once a day.', { when: <Age of={dateReminded} /> })}
        </small>
      )}
    </>
  );
}
