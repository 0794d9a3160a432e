/**
 * What a column holds. `fullName` is "Ann Archer", or "Archer, Ann" when the cell has a comma. `lastNameFirst` is
 * "Archer Ann", with or without a comma.
 */
export const COLUMN_USES = [
  'firstName',
  'lastName',
  'fullName',
  'lastNameFirst',
  'username',
  'group',
  'ignore',
] as const;
export type ColumnUse = (typeof COLUMN_USES)[number];

export const holdsWholeName = (use: ColumnUse): boolean => use === 'fullName' || use === 'lastNameFirst';

export const holdsName = (use: ColumnUse): boolean =>
  use === 'firstName' || use === 'lastName' || holdsWholeName(use);
