import { ok } from './caller.ts';
import { setRole } from './commands.ts';

/** Signs up someone with a role, given as the command line does. */
export async function signUpStaff(site, role = 'organiser') {
  const person = await site.signUp();
  await setRole(site, person, role);
  return person;
}

/** Puts these people into a new group, and gives its name. */
export async function groupOf(organiser, people, group = `Group ${people[0].id}`) {
  await ok(organiser.patch('/admin/groups', { group, action: 'add', userIDs: people.map(({ id }) => id) }));
  return group;
}

/** For an operation of the OpenAPI document. */
export const isAboutRoles = ({ name }) => / \/(admin\/|me\/organiser)/.test(name);
