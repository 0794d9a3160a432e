import type { ComponentProps, ReactNode } from 'react';

interface ButtonProps extends ComponentProps<'button'> {
  look?: 'primary' | 'quiet' | 'danger' | 'text';
}

export function Button({ look, type = 'button', ...button }: ButtonProps): ReactNode {
  return <button type={type} className={look ? `button ${look}` : 'button'} {...button} />;
}
