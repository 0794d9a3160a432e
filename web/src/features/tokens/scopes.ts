import type { TokenScope } from '../../../../src/client/index.ts';

export const SCOPE_TEXTS: Record<TokenScope, { label: string; meaning: string }> = {
  read: { label: 'Read', meaning: 'See your profile, balance, payments and activity.' },
  request: { label: 'Request', meaning: 'Ask for money, and deny or cancel requests.' },
  pay: { label: 'Pay', meaning: 'Pay, approve requests, refund and buy.' },
  grant: { label: 'Grant', meaning: 'Give people money from the mint.' },
};
