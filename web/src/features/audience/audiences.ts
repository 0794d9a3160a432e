import type { Audience } from '../../../../src/client/index.ts';
import { t } from '../../lib/language/messages.ts';

/** From the narrowest to the widest. */
export const AUDIENCES: readonly Audience[] = ['private', 'friends', 'public'];

export const AUDIENCE_TEXTS: Record<Audience, { label: string; meaning: string }> = {
  private: { label: t('Private'), meaning: t('Only the two of you can see it.') },
  friends: {
    label: t('Friends', { context: 'audience' }),
    meaning: t('Friends of either of you see the note, but not the amount.'),
  },
  public: { label: t('Public'), meaning: t('Anyone signed in can see the note, but not the amount.') },
};

export function narrowerThan(audience: Audience): Audience[] {
  return AUDIENCES.slice(0, AUDIENCES.indexOf(audience));
}

export function narrowest(one: Audience, other: Audience): Audience {
  return narrowerThan(other).includes(one) ? one : other;
}
