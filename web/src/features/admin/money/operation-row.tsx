import type { ReactNode } from 'react';
import type { Operation } from '../../../../../src/client/index.ts';
import { Outcome } from '../../../parts/action-controls.tsx';
import { Amount } from '../../../parts/amount.tsx';
import { Username } from '../../../parts/person.tsx';
import { useAction } from '../../../parts/use-action.ts';
import { ConfirmButton } from '../../../ui/controls/confirm-button.tsx';
import { Age } from '../../../ui/display/age.tsx';
import { admin } from '../queries.ts';
import { RecipientsText } from './recipients-text.tsx';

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
    success: () => `The ${kind} is undone.`,
  });
  return (
    <>
      <div>
        <div className="top-line">
          <p className="headline">
            <Headline operation={operation} />
          </p>
          <Amount of={Math.abs(total)} direction={total < 0 ? 'out' : 'in'} />
        </div>
        <p className="note" dir="auto">
          {note}
        </p>
        <div className="footer small">
          <small className="details">
            <span>By {by ? <Username person={by} /> : 'the command line'}</span>
            <Age of={date} />
            {undone && <strong>Undone</strong>}
          </small>
          {(kind === 'grant' || kind === 'charge') && !undone && (
            <ConfirmButton
              look="quiet"
              question={`Undo this ${kind}?`}
              consequence={<UndoConsequence {...{ operation, isBeforeReset }} />}
              disabled={undo.isBusy}
              onConfirm={() => undo.run()}
            >
              Undo
            </ConfirmButton>
          )}
        </div>
      </div>
      <Outcome of={undo} />
    </>
  );
}

function wordsFor({ kind, total }: Operation): [verb: string, preposition: string] {
  if (kind === 'undo') return total < 0 ? ['Took back', 'from'] : ['Gave back', 'to'];
  if (kind === 'reset') return ['Reset balances to', 'for'];
  return [kind === 'grant' ? 'Granted' : 'Charged', 'to'];
}

function Headline({ operation }: { operation: Operation }): ReactNode {
  const [verb, preposition] = wordsFor(operation);
  return (
    <>
      {verb} <Amount of={operation.amount} /> {operation.count > 1 && 'each '}
      {preposition} <RecipientsText {...operation} />
    </>
  );
}

function UndoConsequence({ operation, isBeforeReset }: OperationRowProps): ReactNode {
  const isGrant = operation.kind === 'grant';
  return (
    <>
      This {isGrant ? 'takes' : 'gives'} <Amount of={operation.amount} /> {operation.count > 1 && 'each '}back{' '}
      {isGrant ? 'from' : 'to'} <RecipientsText {...operation} />.
      {isGrant && ' Anyone who has spent it may become overdrawn.'}
      {isBeforeReset && (
        <strong> There has been a reset since then, so this would change the new term's balances.</strong>
      )}
    </>
  );
}
