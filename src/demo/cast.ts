// The made-up people.
import { newToken } from '../accounts/secrets.ts';
import { storeTransactionOn } from '../accounts/store/sql-store.ts';
import { usernameKey } from '../accounts/users/usernames.ts';
import type { Queries } from '../database/dialect.ts';
import type { DatabaseTransaction } from '../database/transaction.ts';

export const CAST = {
  mira: { username: 'mira.moonwhistle', name: 'Mira Moonwhistle' },
  otto: { username: 'otto.pumpernickel', name: 'Otto Pumpernickel' },
  zuri: { username: 'zuri.zigzag', name: 'Zuri Zigzag' },
  ines: { username: 'ines.girasol', name: 'Inés Girasol' },
  hana: { username: 'hana.hoshizora', name: '星空 はな' },
  layla: { username: 'layla.qamar', name: 'ليلى قمر الزمان' },
  max: { username: 'max.featherwick', name: 'Maximiliana Featherwick-Quillington of Nether Puddleby' },
  kavi: { username: 'kavi.badal', name: 'कवि बादल' },
  sonya: { username: 'sonya.snizhynka', name: 'Соня Сніжинка' },
  nikos: { username: 'nikos.fengari', name: 'Νίκος Φεγγάρι' },
  bao: { username: 'bao.banhmi', name: 'Bảo Bánh Mì' },
  finn: { username: 'finn.fiddlefern', name: 'Finn Fiddlefern' },
} as const;

export type Role = keyof typeof CAST;

export type Ids = Record<Role, number>;

export const ROLES = Object.keys(CAST) as Role[];

export const ORGANISER: Role = 'mira';

export const GROUPS = {
  Bakers: ['otto', 'hana', 'layla', 'max', 'bao'],
  Gardeners: ['zuri', 'ines', 'kavi', 'nikos', 'finn'],
} satisfies Record<string, Role[]>;

/** Each pair is named once. */
export const FRIENDSHIPS: Partial<Record<Role, Role[]>> = {
  mira: ['otto', 'zuri', 'ines', 'hana', 'layla', 'finn'],
  otto: ['zuri', 'ines', 'max', 'nikos', 'bao'],
  zuri: ['ines', 'hana', 'kavi', 'finn'],
  ines: ['layla', 'sonya', 'bao'],
  hana: ['layla', 'kavi', 'sonya', 'bao'],
  layla: ['kavi', 'nikos'],
  max: ['finn', 'sonya', 'nikos'],
  kavi: ['bao'],
  sonya: ['nikos', 'finn'],
};

/** With no passkey and no recovery code, so nobody can sign in as them. */
export function addUser(
  transaction: DatabaseTransaction,
  names: { username: string; name: string },
  joinedAt: number,
): Promise<number> {
  return storeTransactionOn(transaction).insert('users', {
    ...names,
    usernameKey: usernameKey(names.username),
    handle: newToken(),
    createdAt: joinedAt,
    updatedAt: joinedAt,
    lastSignInAt: null,
    deletedAt: null,
  });
}

/** Their user ids. It leaves out any whose account the operator has recovered and deleted. */
export async function findCast(queries: Queries): Promise<Map<Role, number>> {
  const users = await queries
    .selectFrom('users')
    .select(['id', 'username'])
    .where(
      'username_key',
      'in',
      ROLES.map((role) => CAST[role].username),
    )
    .where('deleted_at', 'is', null)
    .execute();
  return new Map(
    ROLES.flatMap((role) =>
      users.filter(({ username }) => username === CAST[role].username).map(({ id }) => [role, id] as const),
    ),
  );
}
