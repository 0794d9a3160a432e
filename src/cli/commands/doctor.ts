import { webOriginsOf } from '../../accounts/settings.ts';
import { printable } from '../../base/printable.ts';
import { readCountOption, readOptions } from '../arguments.ts';
import { CommandError, withoutPasswords } from '../command-error.ts';
import { checkDatabase } from '../doctor/database.ts';
import { type Finding, failed } from '../doctor/findings.ts';
import { checkPublicAddress } from '../doctor/public-address.ts';
import { checkSettings } from '../doctor/settings.ts';
import { formatCount, type Output } from '../output.ts';
import { type Config, readConfig } from '../settings/config.ts';
import type { Environment } from '../settings/variables.ts';

const DEFAULT_TIMEOUT_SECONDS = 10;
const MAX_TIMEOUT_SECONDS = 120;
const LABELS = { ok: 'ok     ', warning: 'WARNING', failed: 'FAILED ' };

export async function doctor(env: Environment, args: string[], output: Output): Promise<boolean> {
  const options = readOptions(args, ['timeout'], ['public']);
  const seconds = readCountOption('timeout', options.timeout, MAX_TIMEOUT_SECONDS) ?? DEFAULT_TIMEOUT_SECONDS;
  const checks = (await examine(env, options.public === true, seconds * 1000)).map((finding) => ({
    ...finding,
    message: withoutPasswords(finding.message),
  }));
  const count = (wanted: Finding['status']) => checks.filter(({ status }) => status === wanted).length;
  const ok = count('failed') === 0;
  const summary = `${formatCount(count('failed'), 'fault')}, ${formatCount(count('warning'), 'warning')}.`;
  output.result({ ok, checks }, ...checks.flatMap(linesOf), summary);
  if (!options.public) output.remark("Add --public to check the running site's own address too.");
  return ok;
}

async function examine(env: Environment, callsSite: boolean, limitMs: number): Promise<Finding[]> {
  let config: Config;
  try {
    config = readConfig(env);
  } catch (error) {
    if (!(error instanceof CommandError)) throw error;
    const advice = 'Change that in .env or the environment. The other checks need valid settings.';
    return [failed('settings', error.message, advice)];
  }
  const findings = [...checkSettings(config), ...(await checkDatabase(config))];
  if (!callsSite) return findings;
  const origins = webOriginsOf(config.app.origins);
  if (origins.length === 0)
    findings.push(
      failed('address', 'ORIGIN has no web address to check.', "Add the site's https address to it."),
    );
  for (const origin of origins) findings.push(...(await checkPublicAddress(origin, config.app, limitMs)));
  return findings;
}

// A message may quote what a proxy or a database answered.
function linesOf({ check, status, message, advice }: Finding): string[] {
  const lines = [`${LABELS[status]} ${check}: ${message}`, ...(advice ? [`        ${advice}`] : [])];
  return lines.map(printable);
}
