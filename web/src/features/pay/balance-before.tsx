import type { ReactNode } from 'react';
import type { Transaction } from '../../../../src/client/index.ts';
import { useSession } from '../../api/session.ts';
import { rich } from '../../lib/language/rich.ts';
import { Amount } from '../../parts/amount.tsx';
import { Username } from '../../parts/person.tsx';
import { Icon } from '../../ui/display/icon.tsx';
import { DebtNote, spendableOf } from '../wallet/debt-note.tsx';

/** A sentence on what the viewer, or the shared account that they act for, can pay with. */
export function Funds(): ReactNode {
  const { me } = useSession();
  const isInDebt = (me.balance ?? 0) < 0;
  const balance = <Amount of={me.balance ?? 0} />;
  const credit = <Amount of={me.creditLimit} />;
  const spendable = <Amount of={spendableOf(me)} />;
  if (me.creditLimit === undefined && isInDebt)
    return me.shared
      ? rich("The account's balance is {balance}.", { balance })
      : rich('Your balance is {balance}.', { balance });
  if (me.creditLimit === undefined)
    return me.shared
      ? rich('The account has {balance}.', { balance })
      : rich('You have {balance}.', { balance });
  if (spendableOf(me) < 0)
    return me.shared
      ? rich("The account's balance is {balance} with a credit of {credit}.", { balance, credit })
      : rich('Your balance is {balance} with a credit of {credit}.', { balance, credit });
  if (isInDebt)
    return me.shared
      ? rich("The account's balance is {balance} with a credit of {credit}, so it can spend {spendable}.", {
          balance,
          credit,
          spendable,
        })
      : rich('Your balance is {balance} with a credit of {credit}, so you can spend {spendable}.', {
          balance,
          credit,
          spendable,
        });
  return me.shared
    ? rich('The account has {balance} and a credit of {credit}, so it can spend {spendable}.', {
        balance,
        credit,
        spendable,
      })
    : rich('You have {balance} and a credit of {credit}, so you can spend {spendable}.', {
        balance,
        credit,
        spendable,
      });
}

/** Names the shared account that pays or asks, and what a spender has left. It shows nothing to someone who acts for themselves. */
export function ActingAccount({ action }: Pick<Transaction, 'action'>): ReactNode {
  const { me, actingFor } = useSession();
  if (!me.shared) return null;
  const limitLeft = actingFor?.limitLeft ?? undefined;
  const account = <Username person={me} />;
  return (
    <p className="audience">
      <Icon name="friends" />
      <span>
        {action === 'pay'
          ? rich('The shared account <strong>{account}</strong> pays.', { account })
          : rich('The shared account <strong>{account}</strong> asks.', { account })}{' '}
        {action === 'pay' &&
          limitLeft !== undefined &&
          rich('Your daily limit leaves you {amount} to spend.', { amount: <Amount of={limitLeft} /> })}
      </span>
    </p>
  );
}

/** The payer's balance, for just above a button that pays. The button stays enabled, since the server knows best. */
export function BalanceBefore({ amount }: { amount: number }): ReactNode {
  const spendable = spendableOf(useSession().me);
  return (
    <>
      {spendable <= 0 && <DebtNote />}
      <p>
        <Funds />{' '}
        {amount > spendable &&
          rich('That is <strong>{amount} too little</strong>.', {
            amount: <Amount of={amount - spendable} />,
          })}
      </p>
    </>
  );
}
