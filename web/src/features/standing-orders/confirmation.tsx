import { useInfiniteQuery, useQuery } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { Link } from 'wouter';
import type { Person, Schedule, StandingOrder } from '../../../../src/client/index.ts';
import { useSession } from '../../api/session.ts';
import { t } from '../../lib/language/messages.ts';
import { rich } from '../../lib/language/rich.ts';
import { Amount } from '../../parts/amount.tsx';
import { Identity, Username } from '../../parts/person.tsx';
import { Caution } from '../../ui/display/caution.tsx';
import { settingsQuery } from '../account/queries.ts';
import { narrowest } from '../audience/audiences.ts';
import { ActingAccount, Funds } from '../pay/balance-before.tsx';
import type { Order, Payment } from '../pay/order.ts';
import { usePayeeCautions } from '../pay/payee-cautions.tsx';
import { useWidestAudience } from '../pay/payment-fields.tsx';
import { SendButtons } from '../pay/send-buttons.tsx';
import { promptWith, useSigningChoice } from '../pay/signing.ts';
import { SigningCheckbox } from '../pay/signing-checkbox.tsx';
import { TermsSummary } from '../pay/terms-summary.tsx';
import type { Sending } from '../pay/use-send-once.ts';
import { standingOrders } from './client.ts';
import { standingOrdersQuery } from './queries.ts';
import { Headline, TermsSentence } from './terms-sentence.tsx';

interface ConfirmationProps {
  person: Person;
  order: Order<Payment>;
  schedule: Schedule;
  sending: Sending<Payment, StandingOrder>;
}

/** Takes the place of a payment's confirmation when the form has a schedule. */
export default function StandingOrderConfirmation(props: ConfirmationProps): ReactNode {
  const { person, order, schedule, sending } = props;
  const { me } = useSession();
  const { assertion, oversight: _saidEarlier, ...payment } = order.body;
  const { action, amount } = payment;
  const body = { ...payment, schedule, audience: narrowest(payment.audience, useWidestAudience()) };
  const { error, isBusy, clear, run } = sending.action;
  const { strangerCaution, isKnown } = usePayeeCautions(person, amount);
  const limit = useUnsignedLimit();
  const isPaying = action === 'pay';
  const [isChosen, setIsSigned] = useSigningChoice(error, amount, assertion ? true : undefined);
  const isSigned = isPaying && (isChosen || amount > limit);
  const withSignature = async (unsigned: Payment): Promise<Payment> => ({
    ...unsigned,
    assertion: await promptWith(standingOrders.beginSigning({ ...unsigned, schedule })),
  });

  return (
    <section className="card stack" aria-label={t('Summary')}>
      <TermsSummary
        terms={{ ...body, oversight: sending.oversight }}
        others={[person]}
        footer={<TermsSentence terms={{ ...body, actor: me, target: person }} />}
      >
        <Identity person={person} />
      </TermsSummary>
      <ActingAccount action={action} />
      {/* While its outcome is unknown, the order could be warned of as a repeat of itself. */}
      {!isBusy && !sending.isInDoubt && <RepeatCaution payment={body} />}
      {isPaying && (
        <>
          {strangerCaution}
          <fieldset disabled={isBusy || sending.isInDoubt || amount > limit} onChange={clear}>
            <SigningCheckbox isChecked={isSigned} onChange={setIsSigned} />
          </fieldset>
          <SigningNote {...{ amount, limit, isSigned }} />
          <p>
            <Funds />{' '}
            {t('If there is too little when a payment is due, it is skipped and you are both told.')}
          </p>
        </>
      )}
      <SendButtons
        sending={sending}
        isReady={isKnown || !isPaying}
        onSend={() => run({ ...order, body, sign: isSigned ? withSignature : undefined })}
      >
        {isSigned ? t('Sign and schedule') : t('Schedule', { context: 'verb' })}
      </SendButtons>
    </section>
  );
}

/** The most that can be paid in a day without a signature. */
function useUnsignedLimit(): number {
  const { me, site } = useSession();
  const own = useQuery(settingsQuery(me.id)).data?.unsignedDailyLimit;
  return Math.min(own ?? Infinity, site.unsignedDailyLimit ?? Infinity);
}

function SigningNote({
  amount,
  limit,
  isSigned,
}: {
  amount: number;
  limit: number;
  isSigned: boolean;
}): ReactNode {
  if (!isSigned)
    return (
      <small>
        {limit < Infinity
          ? rich(
              'Unsigned, each payment counts toward the daily limit of {limit} on its day, and is not made if it would pass it.',
              { limit: <Amount of={limit} /> },
            )
          : t(
              'Unsigned, each payment counts toward any daily limit on its day, and is not made if it would pass it.',
            )}
      </small>
    );
  return (
    <small>
      {amount > limit &&
        rich('This is above the daily limit of {limit}, so it must be signed.', {
          limit: <Amount of={limit} />,
        })}{' '}
      {t('You sign once, for the whole order. Its payments then count as signed.')}
    </small>
  );
}

/** The idempotency key cannot tell that the same was set up earlier, or on another device. */
function RepeatCaution({ payment: { action, targetID, amount } }: { payment: Payment }): ReactNode {
  const live = useInfiniteQuery(
    standingOrdersQuery(useSession().me.id, { direction: 'outgoing', status: 'live' }),
  );
  const same = live.data?.find(
    (order) => order.action === action && order.target.id === targetID && order.amount === amount,
  );
  return (
    same && (
      <Caution>
        {rich('You already have <link>a standing order</link> like this. This would be another.', {
          link: (text) => <Link href={`/app/standing-orders/${same.id}`}>{text}</Link>,
        })}
        <br />
        <small>
          <Headline terms={same} other={<Username person={same.target} />} />
        </small>
      </Caution>
    )
  );
}
