import type { ReactNode } from 'react';
import { hasCode } from '../../api/errors.ts';
import { Amount } from '../../parts/amount.tsx';
import { describePasskeyProblem } from '../passkeys/problems.ts';

/** The server writes amounts as plain numbers, such as 12.50. */
function withAmounts(message: string): ReactNode {
  const [before, amount, after = ''] = /^(.*?)(\d+\.\d\d)(.*)$/s.exec(message)?.slice(1) ?? [message];
  return (
    <>
      {before}
      {amount && (
        <>
          <Amount of={Number(amount)} />
          {withAmounts(after)}
        </>
      )}
    </>
  );
}

export function describeRefusal(error: Error): ReactNode {
  if (hasCode(error, 'signature_required'))
    return withAmounts(`${error.message} With one, you can pay more.`);
  if (hasCode(error, 'insufficient_funds')) return withAmounts(error.message);
  if (hasCode(error, 'signature_mismatch')) return `Nothing was paid. ${error.message}`;
  return describePasskeyProblem(error);
}
