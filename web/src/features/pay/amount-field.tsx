import { type ReactNode, useId, useRef } from 'react';
import { useSession } from '../../api/session.ts';
import { Amount } from '../../parts/amount.tsx';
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
  onChange(typed: string): void;
}

export function AmountField({ typed, hint, showsErrors, isOptional, onChange }: AmountFieldProps): ReactNode {
  const { currency, readAmount, formatForInput } = useSession();
  const id = useId();
  const input = useRef<HTMLInputElement>(null);
  const reading = showsErrors && (typed.trim() !== '' || !isOptional) ? readAmount(typed) : undefined;
  const isZero = reading && 'hundredths' in reading && reading.hundredths === 0;
  return (
    <div className="field">
      <label htmlFor={id}>
        Amount in <bdi>{currency.name}</bdi>
      </label>
      <div className="amount-field">
        <span aria-hidden="true" translate="no">
          {currency.sign}
        </span>
        <input
          ref={input}
          id={id}
          aria-describedby={`${id}-hint`}
          aria-invalid={reading && (isZero || !('hundredths' in reading))}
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
      <Message>
        {isZero ? 'Enter an amount above 0.' : reading && 'problem' in reading ? reading.problem : undefined}
      </Message>
      {reading && 'choices' in reading && (
        <div className="caution stack">
          <p role="alert">
            {reading.choices.length > 1
              ? 'That is read differently around the world. Which do you mean?'
              : 'An amount has at most two decimals. Correct it, or do you mean this?'}
          </p>
          <div className="actions">
            {reading.choices.map((hundredths) => (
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
        </div>
      )}
    </div>
  );
}
