import type { AccountMember, AccountRole, Person, SharedAccount } from '../../../../src/client/index.ts';

export const ROLE_TEXTS: Record<AccountRole, { label: string; withArticle: string; meaning: string }> = {
  viewer: { label: 'Viewer', withArticle: 'a viewer', meaning: 'Sees the balance and every payment.' },
  spender: {
    label: 'Spender',
    withArticle: 'a spender',
    meaning: 'Also pays, requests, and hands over or refunds orders.',
  },
  owner: {
    label: 'Owner',
    withArticle: 'an owner',
    meaning: 'Does everything, and can remove you or close the account.',
  },
};

/** Their `role` is a place in the account, while a `Person`'s is that of staff. */
export const personOf = (someone: SharedAccount | AccountMember): Person => ({
  ...someone,
  role: 'staffRole' in someone ? someone.staffRole : undefined,
});
