// Spreadsheets that write a decimal comma expect a CSV file to have semicolons.
import { type ReactNode, useState } from 'react';
import { t } from '../../lib/language/messages.ts';
import { decimalMarkOf } from '../../lib/typed-amount.ts';
import { SegmentedControl } from '../../ui/controls/segmented-control.tsx';

const STYLES = [
  { value: 'comma', label: '12.50' },
  { value: 'semicolon', label: '12,50' },
] as const;

export type Separator = (typeof STYLES)[number]['value'];

export const useSeparator = () => useState<Separator>(decimalMarkOf() === ',' ? 'semicolon' : 'comma');

interface SeparatorChoiceProps {
  value: Separator;
  hint: string;
  onChange(value: Separator): void;
}

export function SeparatorChoice(choice: SeparatorChoiceProps): ReactNode {
  return <SegmentedControl legend={t('How your spreadsheet writes numbers')} options={STYLES} {...choice} />;
}
