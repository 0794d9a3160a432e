import { Caller, ok } from './caller.ts';
import { uniqueName } from './site.ts';

/** The member's sign-in and passkeys, sending `Acting-As`. Its `id` is the account's, so others can pay it. */
export function actingFor(member: Caller, { id, username }) {
  const { jar, device, url, origin } = member;
  return Object.assign(new Caller(url, { origin }), {
    id,
    username,
    jar,
    device,
    fetch: (url: string, init?) =>
      member.fetch(url, { ...init, headers: { 'acting-as': String(id), ...init?.headers } }),
  });
}

/** Gives the owner, acting for the new account. The owner pays its balance in. */
export async function openAccount(owner: Caller, balance = 0) {
  const { account } = await ok(owner.post('/accounts', { username: uniqueName(), name: 'The Café' }));
  if (balance > 0) await ok(owner.pay(account, balance));
  return actingFor(owner, account);
}

export const setMember = (owner: Caller, account, person, role: string, dailyLimit?) =>
  owner.put(`/accounts/${account.id}/members/${person.id}`, { role, dailyLimit });

export const removeMember = (caller: Caller, account, person) =>
  caller.delete(`/accounts/${account.id}/members/${person.id}`);

/** Makes the person the owner's friend and a member. Gives them, acting for the account. */
export async function addMember(owner: Caller, account, person: Caller, role = 'spender', dailyLimit?) {
  await owner.befriend(person);
  await ok(setMember(owner, account, person, role, dailyLimit));
  return actingFor(person, account);
}
