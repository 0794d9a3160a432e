import { issueRecoveryCode } from '../accounts/recovery.ts';
import { webOriginsOf } from '../accounts/settings.ts';
import { CommandError, UsageError } from './command-error.ts';
import { readConfig } from './config.ts';
import { withAccountStore } from './database.ts';
import { formatTime } from './output.ts';
import type { Environment } from './variables.ts';

export async function users(env: Environment, [action, name, extra]: string[]): Promise<void> {
  if (action !== 'recover' || name === undefined || extra !== undefined)
    throw new UsageError('Write "tessera users recover NAME", with one username.');
  const [origin] = webOriginsOf(readConfig(env).app.origins);
  const issued = await withAccountStore(env, (store) => issueRecoveryCode(store, name));
  if (!issued) throw new CommandError(`There is no user ${JSON.stringify(name)}.`);
  console.log(issued.code);
  console.error(
    `It works once${origin ? `, at ${origin}/recovery` : ''}, until ${formatTime(issued.expiresAt)}. ` +
      `Whoever has it can take over @${issued.username}, so make sure whom you give it to.`,
  );
}
