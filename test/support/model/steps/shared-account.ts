// The model test's steps that change who belongs to the shared account.
import fc from 'fast-check';
import { expect } from 'vitest';
import { removeMember, setMember } from '../../shared-accounts.ts';
import { among, intruder, judge, PEOPLE, pick, who } from './parts.ts';

export const anOwner = (people, model, pick: number) =>
  among(
    people.filter(({ id }) => model.roleOf(id) === 'owner'),
    pick,
  );

export const SHARED_ACCOUNT_STEPS = {
  setMember: {
    weight: 4,
    fields: {
      intruder,
      pick,
      other: who,
      role: fc.constantFrom('owner', 'spender', 'spender', 'viewer'),
      limit: fc.constantFrom(null, 500, 6000),
    },
    async run({ intruder, pick, other, role, limit }, people, model) {
      const caller = people[intruder] ?? anOwner(people, model, pick);
      const dailyLimit = role === 'spender' ? limit : null;
      const answer = await setMember(
        caller,
        people[PEOPLE],
        people[other],
        role,
        dailyLimit && dailyLimit / 100,
      );
      return judge(answer, model.setMember(caller.id, people[other].id, role, dailyLimit), () => {
        expect(answer.status).toBe(200);
        return role;
      });
    },
  },
  removeMember: {
    weight: 1,
    fields: { pick, other: who, isLeaving: fc.boolean() },
    async run({ pick, other, isLeaving }, people, model) {
      const caller = isLeaving ? people[other] : anOwner(people, model, pick);
      const answer = await removeMember(caller, people[PEOPLE], people[other]);
      return judge(answer, model.removeMember(caller.id, people[other].id), () => {
        expect(answer.status).toBe(200);
        return 'done';
      });
    },
  },
};
