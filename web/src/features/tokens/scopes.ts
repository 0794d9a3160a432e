import type { TokenScope } from '../../../../src/client/index.ts';
import { t } from '../../lib/language/messages.ts';

export const SCOPE_TEXTS: Record<TokenScope, { label: string; meaning: string }> = {
  read: {
    label: t('Read', { context: 'verb' }),
    meaning: t('See your profile, balance, payments and activity.'),
  },
  request: {
    label: t('Request', { context: 'verb' }),
    meaning: t('Ask for money, and deny or cancel requests.'),
  },
  pay: { label: t('Pay', { context: 'verb' }), meaning: t('Pay, approve requests, refund and buy.') },
  grant: { label: t('Grant', { context: 'verb' }), meaning: t('Give people money from the mint.') },
};
