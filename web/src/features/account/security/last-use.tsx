import type { ReactNode } from 'react';
import { t } from '../../../lib/language/messages.ts';
import { rich } from '../../../lib/language/rich.ts';
import { Age } from '../../../ui/display/age.tsx';

export function LastUse({ at }: { at: number | null }): ReactNode {
  return <>{at === null ? t('Never used') : rich('Last used {when}', { when: <Age of={at} /> })}</>;
}
