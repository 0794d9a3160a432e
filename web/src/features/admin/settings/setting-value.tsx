import type { ReactNode } from 'react';
import { Amount } from '../../../parts/amount.tsx';
import { UserText } from '../../../ui/display/user-text.tsx';
import { SIGN_UP_TEXTS } from './setting-texts.ts';

export function SettingValue({ name, value }: { name: string; value: string | number | boolean }): ReactNode {
  if (typeof value === 'number') return <Amount of={value} />;
  if (typeof value === 'boolean') return <span>{value ? 'on' : 'off'}</span>;
  const mode = name === 'signUp' && Object.entries(SIGN_UP_TEXTS).find(([known]) => known === value);
  if (mode) return <span>{mode[1].label.toLowerCase()}</span>;
  return (
    <span translate="no">
      “<UserText>{value}</UserText>”
    </span>
  );
}
