import { webOriginsOf } from '../../accounts/settings.ts';
import { MAX_INVITE_DAYS, MAX_INVITE_USES } from '../../accounts/users/invites.ts';
import { OPERATOR } from '../../actors/actor.ts';
import { createInvites } from '../../organising/invites/creating.ts';
import { revokeCode } from '../../organising/invites/revoking.ts';
import { MAX_INVITES_AT_ONCE } from '../../organising/invites/schemas.ts';
import { SiteSettings } from '../../organising/settings/site-settings.ts';
import { readCountOption, readOptions } from '../arguments.ts';
import { CommandError, UsageError } from '../command-error.ts';
import { withCurrentDatabase } from '../database.ts';
import { formatTime, type Output } from '../output.ts';
import { drawQrCode, suitsQrCode } from '../qr-code.ts';
import { readConfig } from '../settings/config.ts';
import type { Environment } from '../settings/variables.ts';

/** Standard output gets one line for each invite and nothing else, so that it can be piped. */
export async function invite(env: Environment, args: string[], output: Output): Promise<void> {
  const { revoke, ...options } = readOptions(args, ['count', 'uses', 'days', 'group', 'revoke'], ['qr']);
  if (revoke !== undefined) {
    if (Object.keys(options).length > 0) throw new UsageError('--revoke takes no other option.');
    return revokeOne(env, revoke, output);
  }
  const count = readCountOption('count', options.count, MAX_INVITES_AT_ONCE) ?? 1;
  const uses = readCountOption('uses', options.uses, MAX_INVITE_USES) ?? 1;
  const days = readCountOption('days', options.days, MAX_INVITE_DAYS);
  const settings = readConfig(env).app;
  const [origin] = webOriginsOf(settings.origins);
  const { signUp, invites } = await withCurrentDatabase(env, async (database) => ({
    signUp: (await new SiteSettings(database.queries, settings).read()).signUp,
    invites: await createInvites(database, OPERATOR, { count, uses, days, group: options.group }, { origin }),
  }));
  const listed = invites.map(({ code, link, dateExpires }) => ({ code, link, uses, dateExpires }));
  output.result(
    { invites: listed },
    ...listed.map(({ code, link }) => (link ? `${code} ${link}` : `${code}`)),
  );
  const drawsUnasked = count === 1 && process.stdout.isTTY && process.stderr.isTTY;
  for (const { code, link } of listed)
    if (link && (options.qr || (drawsUnasked && suitsQrCode(link))))
      output.remark(`\n${drawQrCode(link)}\n${code}`);
  const until = formatTime(invites[0]?.dateExpires ?? 0);
  output.remark(
    `${count === 1 ? 'It' : 'Each'} admits ${uses === 1 ? 'one account' : `${uses} accounts`}, until ${until}.`,
  );
  if (signUp !== 'invite')
    output.remark(`SIGNUP is ${signUp} here. Invites count only on a server with SIGNUP=invite.`);
}

async function revokeOne(env: Environment, codeOrLink: string, output: Output): Promise<void> {
  const code = codeOrLink.replace(/.*#invite=/, '');
  if (!(await withCurrentDatabase(env, (database) => revokeCode(database, OPERATOR, code))))
    throw new CommandError('There is no such invite. It may have expired.');
  output.result({ revoked: true }, 'The invite is revoked.');
}
