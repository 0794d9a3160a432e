import { webOriginsOf } from '../../accounts/settings.ts';
import type { UserRecord } from '../../accounts/store/records.ts';
import { SqlStore } from '../../accounts/store/sql-store.ts';
import { findByName } from '../../accounts/users/named-users.ts';
import { OPERATOR } from '../../actors/actor.ts';
import { ROLES } from '../../actors/roles.ts';
import type { Database } from '../../database/database.ts';
import { changeMember } from '../../organising/members/changing.ts';
import { issueRecovery } from '../../organising/members/recovery.ts';
import { CommandError, UsageError } from '../command-error.ts';
import { noSuchUser, withCurrentDatabase } from '../database.ts';
import { formatCount, formatTime, type Output } from '../output.ts';
import { readConfig } from '../settings/config.ts';
import type { Environment } from '../settings/variables.ts';
import { listUsers, showUser } from '../user-reports.ts';

type Action = (env: Environment, name: string, output: Output) => Promise<void>;

const ACTIONS = new Map<string | undefined, Action>([
  ['show', showUser],
  ['suspend', suspension(true)],
  ['restore', suspension(false)],
  ['recover', recover],
]);

export async function users(env: Environment, [action, ...args]: string[], output: Output): Promise<void> {
  if (action === 'list') return listUsers(env, args, output);
  // The arguments are not parsed as options, since a username may start with a hyphen.
  const operands = args.length > 1 && args[0] === '--' ? args.slice(1) : args;
  if (action === 'role') return setRole(env, operands, output);
  const act = ACTIONS.get(action);
  if (!act) throw new UsageError('After "users", write list, show, role, suspend, restore or recover.');
  const [name, extra] = operands;
  if (name === undefined || extra !== undefined)
    throw new UsageError(`Write "tessera users ${action} NAME", with one username.`);
  return act(env, name, output);
}

function withUser(
  env: Environment,
  name: string,
  work: (database: Database, user: UserRecord) => Promise<void>,
): Promise<void> {
  return withCurrentDatabase(env, async (database) => {
    const user = await findByName(new SqlStore(database), name);
    if (!user) throw noSuchUser(name);
    return work(database, user);
  });
}

function setRole(env: Environment, [name, typedRole, extra]: string[], output: Output): Promise<void> {
  const role = ROLES.find((known) => known === typedRole?.toLowerCase().replace('organizer', 'organiser'));
  if (name === undefined || role === undefined || extra !== undefined)
    throw new UsageError('Write "tessera users role NAME ROLE". The role is member, moderator or organiser.');
  return withUser(env, name, async (database, { id, username }) => {
    const { before } = await changeMember(database, OPERATOR, id, { role });
    const changed = (before.role ?? 'member') !== role;
    const described = `${role === 'organiser' ? 'an' : 'a'} ${role}`;
    output.result(
      { id, username, role, changed },
      `@${username} ${changed ? 'is now' : 'was already'} ${described}.`,
    );
  });
}

function suspension(suspended: boolean): Action {
  return (env, name, output) =>
    withUser(env, name, async (database, { id, username }) => {
      const { before, signInsEnded } = await changeMember(database, OPERATOR, id, { suspended });
      const changed = before.suspended !== suspended;
      const unchanged = suspended ? 'was already suspended.' : 'was not suspended.';
      const [nowSuspended, nowRestored] = before.shared
        ? ['is suspended, so its members cannot act for it.', 'can be used by its members again.']
        : [`is suspended. That ended ${formatCount(signInsEnded, 'sign-in')}.`, 'can sign in again.'];
      const now = suspended ? nowSuspended : nowRestored;
      output.result(
        { id, username, changed, signInsEnded, suspended },
        `@${username} ${changed ? now : unchanged}`,
      );
    });
}

function recover(env: Environment, name: string, output: Output): Promise<void> {
  const [origin] = webOriginsOf(readConfig(env).app.origins);
  return withUser(env, name, async (database, { id, username, suspendedAt }) => {
    if (suspendedAt)
      throw new CommandError(
        'That account is suspended, so no code would work. Run "tessera users restore" first.',
      );
    const { code, dateExpires } = await issueRecovery(database, OPERATOR, id, origin);
    output.result({ username, code, dateExpires }, code);
    output.remark(
      `It works once${origin ? `, at ${origin}/recovery` : ''}, until ${formatTime(dateExpires)}. ` +
        `Whoever has it can take over @${username}, so make sure whom you give it to.`,
    );
  });
}
