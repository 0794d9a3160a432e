import { type ReactNode, useId, useRef } from 'react';
import { useSession } from '../../api/session.ts';
import { t } from '../../lib/language/messages.ts';
import { rich } from '../../lib/language/rich.ts';
import type { TypedAmount } from '../../lib/typed-amount.ts';
import { Amount, LONGEST_ATTACHED_SIGN } from '../../parts/amount.tsx';
import { Button } from '../../ui/controls/button.tsx';
import { Message } from '../../ui/display/message.tsx';

interface AmountFieldProps {
  typed: string;
  hint: ReactNode;
  /**
   * Whether to show validation errors. Not while the person is typing: "1,200.50" passes through the ambiguous "1,200".
   */
  showsErrors: boolean;
  isOptional?: boolean;
  allowsZero?: boolean;
  onChange(typed: string): void;
}

export function AmountField(props: AmountFieldProps): ReactNode {
  const { typed, hint, showsErrors, isOptional, allowsZero = false, onChange } = props;
  const { currency, readAmount, formatForInput } = useSession();
  const id = useId();
  const input = useRef<HTMLInputElement>(null);
  const reading = showsErrors && (typed.trim() !== '' || !isOptional) ? readAmount(typed) : undefined;
  const problem = reading && problemOf(reading, allowsZero);
  const choices = reading && 'choices' in reading && reading.choices;
  return (
    <div className="field">
      <label htmlFor={id}>{rich('Amount in {currency}', { currency: <bdi>{currency.name}</bdi> })}</label>
      <div className="amount-field">
        {/* A long sign would leave no room to type, and the label names the currency anyway. */}
        {currency.sign.length <= LONGEST_ATTACHED_SIGN && (
          <span aria-hidden="true" translate="no">
            {currency.sign}
          </span>
        )}
        <input
          ref={input}
          id={id}
          aria-describedby={`${id}-hint`}
          aria-invalid={problem !== undefined}
          inputMode="decimal"
          enterKeyHint="next"
          autoComplete="off"
          // biome-ignore lint/a11y/noAutofocus: it is what the page is for, and it saves a tap.
          autoFocus={!isOptional && typed === ''}
          placeholder={formatForInput(0)}
          required={!isOptional}
          value={typed}
          onChange={(event) => onChange(event.target.value)}
        />
      </div>
      <small id={`${id}-hint`}>{hint}</small>
      <Message tone={choices ? 'doubt' : 'problem'}>{problem}</Message>
      {choices && (
        <div className="actions">
          {choices.map((hundredths) => (
            <Button
              key={hundredths}
              look="quiet"
              onClick={() => {
                onChange(formatForInput(hundredths / 100));
                input.current?.focus();
              }}
            >
              <Amount of={hundredths / 100} />
            </Button>
          ))}
        </div>
      )}
    </div>
  );
}

function problemOf(reading: TypedAmount, allowsZero: boolean): string | undefined {
  if ('problem' in reading) return reading.problem;
  if ('hundredths' in reading)
    return reading.hundredths === 0 && !allowsZero ? t('Enter an amount above 0.') : undefined;
  return reading.choices.length > 1
    ? t('That is read differently around the world. Which do you mean?')
    : t('An amount has at most two decimals. Correct it, or do you mean this?');
}
