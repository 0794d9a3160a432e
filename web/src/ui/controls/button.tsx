import type { ComponentProps, ReactNode } from 'react';

interface ButtonProps extends ComponentProps<'button'> {
  look?: 'primary' | 'quiet' | 'danger' | 'text';
  /** For a button that acts at once. It takes no tap just after it appears, moves or is enabled: see `lib/tap-guard.ts`. */
  isGuarded?: boolean;
}

/**
 * `disabled` sets `aria-disabled` instead of the native attribute. The button then keeps the keyboard's focus, so that
 * Enter tries again after a failure.
 */
export function Button({
  look,
  isGuarded,
  type = 'button',
  disabled,
  onClick,
  ...button
}: ButtonProps): ReactNode {
  return (
    <button
      type={type}
      className={look ? `button ${look}` : 'button'}
      data-guard={(isGuarded && !disabled) || undefined}
      {...button}
      {...(disabled && { 'aria-disabled': true, 'data-disabled': true })}
      onClick={disabled ? (event) => event.preventDefault() : onClick}
    />
  );
}
