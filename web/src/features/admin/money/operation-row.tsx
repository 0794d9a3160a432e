import type { ReactNode } from 'react';
import type { Operation } from '../../../../../src/client/index.ts';
import { t } from '../../../lib/language/messages.ts';
import { rich } from '../../../lib/language/rich.ts';
import { Outcome } from '../../../parts/action-controls.tsx';
import { Amount } from '../../../parts/amount.tsx';
import { Username } from '../../../parts/person.tsx';
import { useAction } from '../../../parts/use-action.ts';
import { ConfirmButton } from '../../../ui/controls/confirm-button.tsx';
import { Age } from '../../../ui/display/age.tsx';
import { serverNote } from '../../transactions/server-notes.ts';
import { admin } from '../queries.ts';
import { RecipientsLabel } from './recipients-label.tsx';

interface OperationRowProps {
  operation: Operation;
  isBeforeReset: boolean;
}

export function OperationRow({ operation, isBeforeReset }: OperationRowProps): ReactNode {
  const { id, kind, total, note, date, by, undone } = operation;
  // The server undoes an operation only once, so this needs no idempotency key.
  const undo = useAction({
    send: () => (kind === 'grant' ? admin.undoGrant(id) : admin.undoCharge(id)),
    tookEffect: async () =>
      (await admin.listOperations({ lastOperationID: id + 1, limit: 1 })).operations[0]?.undone === true,
    success: () => (kind === 'grant' ? t('The grant is undone.') : t('The charge is undone.')),
  });
  return (
    <>
      <div>
        <div className="top-line">
          <p className="headline">
            <Headline operation={operation} />
            <br />
            <RecipientsLabel {...operation} />
          </p>
          <Amount of={Math.abs(total)} direction={total < 0 ? 'out' : 'in'} />
        </div>
        <p className="note" dir="auto">
          {serverNote(kind, note)}
        </p>
        <div className="footer small">
          <small className="details">
            <span>{by ? rich('By {who}', { who: <Username person={by} /> }) : t('By the command line')}</span>
            <Age of={date} />
            {undone && <strong>{t('Undone')}</strong>}
          </small>
          {(kind === 'grant' || kind === 'charge') && !undone && (
            <ConfirmButton
              look="quiet"
              question={kind === 'grant' ? t('Undo this grant?') : t('Undo this charge?')}
              consequence={<UndoConsequence {...{ operation, isBeforeReset }} />}
              disabled={undo.isBusy}
              onConfirm={() => undo.run()}
            >
              {t('Undo')}
            </ConfirmButton>
          )}
        </div>
      </div>
      <Outcome of={undo} />
    </>
  );
}

function Headline({ operation }: { operation: Operation }): ReactNode {
  const { kind, total, count } = operation;
  const amount = <Amount of={operation.amount} />;
  if (kind === 'grant')
    return count > 1 ? rich('Granted {amount} each', { amount }) : rich('Granted {amount}', { amount });
  if (kind === 'charge')
    return count > 1 ? rich('Charged {amount} each', { amount }) : rich('Charged {amount}', { amount });
  if (kind === 'reset')
    return count > 1
      ? rich('Reset balances to {amount} each', { amount })
      : rich('Reset balances to {amount}', { amount });
  if (total < 0)
    return count > 1 ? rich('Took back {amount} each', { amount }) : rich('Took back {amount}', { amount });
  return count > 1 ? rich('Gave back {amount} each', { amount }) : rich('Gave back {amount}', { amount });
}

function UndoConsequence({ operation, isBeforeReset }: OperationRowProps): ReactNode {
  const { kind, count } = operation;
  const amount = <Amount of={operation.amount} />;
  return (
    <>
      <RecipientsLabel {...operation} />
      <br />
      {kind === 'grant'
        ? rich(
            'This takes {amount} {count, plural, one {back from # person} other {each back from # people}}. Anyone who has spent it may become overdrawn.',
            { amount, count },
          )
        : rich('This gives {amount} {count, plural, one {back to # person} other {each back to # people}}.', {
            amount,
            count,
          })}
      {isBeforeReset && (
        <strong>
          {' '}
          {t("There has been a reset since then, so this would change the new term's balances.")}
        </strong>
      )}
    </>
  );
}
