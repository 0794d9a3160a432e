import type { AccountMember, AccountRole, Person, SharedAccount } from '../../../../src/client/index.ts';
import { t } from '../../lib/language/messages.ts';

export const ROLE_TEXTS: Record<AccountRole, { label: string; youAre: string; meaning: string }> = {
  viewer: {
    label: t('Viewer'),
    youAre: t('You are a viewer.'),
    meaning: t('Sees the balance and every payment.'),
  },
  spender: {
    label: t('Spender'),
    youAre: t('You are a spender.'),
    meaning: t('Also pays, requests, and hands over or refunds orders.'),
  },
  owner: {
    label: t('Owner'),
    youAre: t('You are an owner.'),
    meaning: t('Does everything, and can remove you or close the account.'),
  },
};

/** Their `role` is a place in the account, while a `Person`'s is that of staff. */
export const personOf = (someone: SharedAccount | AccountMember): Person => ({
  ...someone,
  role: 'staffRole' in someone ? someone.staffRole : undefined,
});
