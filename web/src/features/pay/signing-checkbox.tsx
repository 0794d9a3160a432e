import type { ReactNode } from 'react';
import { t } from '../../lib/language/messages.ts';
import { Checkbox, type CheckboxProps } from '../../ui/controls/checkbox.tsx';

export function SigningCheckbox(props: Pick<CheckboxProps, 'isChecked' | 'onChange'>): ReactNode {
  const hint = t(
    'You both get a receipt that anyone can check. The prompt does not show the amount, so check it here.',
  );
  return (
    <Checkbox
      label={t('Sign with my passkey')}
      hint={props.isChecked ? hint : t('For a receipt that anyone can check.')}
      {...props}
    />
  );
}
