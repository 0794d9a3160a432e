import type { ReactNode } from 'react';
import type { Order, OrderChange } from '../../../../../src/client/index.ts';
import { useSession } from '../../../api/session.ts';
import { Outcome } from '../../../parts/action-controls.tsx';
import { Amount } from '../../../parts/amount.tsx';
import { Username } from '../../../parts/person.tsx';
import { useAction } from '../../../parts/use-action.ts';
import { Button } from '../../../ui/controls/button.tsx';
import { ConfirmButton } from '../../../ui/controls/confirm-button.tsx';
import { describeRefusal } from '../../pay/refusals.tsx';
import { sign, useSigningChoice } from '../../pay/signing.ts';
import { shop } from '../queries.ts';

const STATUS_AFTER = { fulfil: 'fulfilled', cancel: 'cancelled' } as const;

type Closing = Pick<OrderChange, 'action'> & { isSigned?: boolean };

export function SellerButtons({ order }: { order: Order }): ReactNode {
  const { oversight } = useSession().site;
  const { id, buyer, amount, refundedAmount = 0 } = order;
  const refund = buyer.deleted ? 0 : Math.round((amount - refundedAmount) * 100) / 100;
  const close = useAction({
    async send({ action, isSigned }: Closing) {
      const assertion = isSigned
        ? await sign({ targetID: buyer.id, amount: refund, note: 'Refund' })
        : undefined;
      return shop.closeOrder(id, { action, oversight, assertion });
    },
    tookEffect: async ({ action }) => (await shop.getOrder(id)).status === STATUS_AFTER[action],
    explain: describeRefusal,
  });
  // A refund is signed only once the server has asked for that.
  const [isSigned] = useSigningChoice(close.error, refund);
  const verb = isSigned ? 'Sign and refund' : 'Refund';
  return (
    <>
      <Outcome of={close} />
      <div className="actions">
        <Button isGuarded disabled={close.isBusy} onClick={() => close.run({ action: 'fulfil' })}>
          Handed over
        </Button>
        <ConfirmButton
          look="quiet"
          question={
            <>
              {refund > 0 ? 'Refund' : 'Cancel'} order {id} of <Username person={buyer} />?
            </>
          }
          consequence={
            refund > 0 ? (
              <>
                They get <Amount of={refund} /> back. The order is cancelled, and its items go back into
                stock.
                {oversight && ' Organisers can see the refund, with its amount.'}
              </>
            ) : (
              'No money moves. Its items go back into stock.'
            )
          }
          dismissLabel="Keep it"
          disabled={close.isBusy}
          onConfirm={() => close.run({ action: 'cancel', isSigned: isSigned && refund > 0 })}
        >
          {refund > 0 ? verb : 'Cancel order'}
        </ConfirmButton>
      </div>
    </>
  );
}
