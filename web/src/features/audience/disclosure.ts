// What staff see of a transaction. Every sentence on who can see one must go by this.
import type { Audience, Person, Transaction } from '../../../../src/client/index.ts';
import { t } from '../../lib/language/messages.ts';
import { AUDIENCE_TEXTS } from './audiences.ts';

/** A transaction's own marks, or the site's oversight for one that is yet to be made. */
export type Disclosure = Pick<Transaction, 'oversight' | 'reported' | 'by' | 'byMember'>;

export const isDisclosed = (disclosure: Disclosure): boolean => staffSightOf(disclosure) !== undefined;

export function staffSightOf({ oversight, reported, by, byMember }: Disclosure): string | undefined {
  if (oversight && reported)
    return t('Organisers can see it too, with the amount. It was reported, so moderators can also see it.');
  if (oversight) return t('Organisers can see it too, with the amount.');
  if (reported)
    return t('It was reported, so staff can see it too, with the amount if one of you reported it.');
  return by && !byMember ? t('It is a reversal, so staff can see it too.') : undefined;
}

const MEMBERS_SIGHT = t("The shared account's members see all of it.");

export function meaningOf(audience: Audience, disclosure: Disclosure, parties: Person[]): string {
  const { meaning } = AUDIENCE_TEXTS[audience];
  const further = [parties.some(({ shared }) => shared) && MEMBERS_SIGHT, staffSightOf(disclosure)].filter(
    Boolean,
  );
  if (further.length === 0) return meaning;
  return `${audience === 'private' ? t('The two of you can see it.') : meaning} ${further.join(' ')}`;
}
