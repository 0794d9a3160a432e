import type { ReactNode } from 'react';
import { isLanguage, LANGUAGES } from '../../../lib/language/languages.ts';
import { t } from '../../../lib/language/messages.ts';
import { Amount } from '../../../parts/amount.tsx';
import { Quoted } from '../quoted.tsx';
import { SIGN_UP_TEXTS } from './setting-texts.ts';

export function SettingValue({ name, value }: { name: string; value: string | number | boolean }): ReactNode {
  if (typeof value === 'number') return <Amount of={value} />;
  if (typeof value === 'boolean')
    return <span>{value ? t('on', { context: 'a setting' }) : t('off', { context: 'a setting' })}</span>;
  if (name === 'defaultLanguage' && isLanguage(value)) return <bdi lang={value}>{LANGUAGES[value].name}</bdi>;
  const mode = name === 'signUp' && Object.entries(SIGN_UP_TEXTS).find(([known]) => known === value);
  if (mode) return <span>{mode[1].label}</span>;
  return <Quoted text={value} />;
}
