import { webOriginsOf } from '../../accounts/settings.ts';
import { isLocalhost } from '../../webauthn/origins.ts';
import { type Config, STRONG_SECRET_LENGTH, STRONG_SETUP_CODE_LENGTH } from '../settings/config.ts';
import { type Finding, passed, warning } from './findings.ts';

/** Looks for settings with which the server starts, but which a site for other people should not have. */
export function checkSettings({ app }: Config): Finding[] {
  const { origins, rpId, trustProxy, sessionSecret, setupCode } = app;
  const findings = [passed('settings', `They are valid, and passkeys are bound to ${rpId}.`)];
  const warn = (message: string, advice: string) => findings.push(warning('settings', message, advice));
  if (isLocalhost(rpId))
    warn(
      'Only this machine can use the site.',
      'For other people, set ORIGIN to a lasting https address before anyone signs up.',
    );
  const trustsNoProxy = typeof trustProxy === 'number' ? trustProxy === 0 : trustProxy.length === 0;
  if (trustsNoProxy && webOriginsOf(origins).some((origin) => origin.startsWith('https:')))
    warn(
      'An https address needs a proxy, but none is trusted, so all signed-out callers share one rate limit.',
      "Set TRUST_PROXY to the proxy's address, or to loopback for one on this machine.",
    );
  if (sessionSecret !== undefined && sessionSecret.length < STRONG_SECRET_LENGTH)
    warn(
      'SESSION_SECRET is short.',
      `Set it to ${STRONG_SECRET_LENGTH} random characters or more, or unset it. Either signs everyone out.`,
    );
  if (setupCode !== undefined && setupCode.length < STRONG_SETUP_CODE_LENGTH)
    warn(
      'SETUP_CODE is short, and whoever guesses it can run a site that has no organiser.',
      `Set it to ${STRONG_SETUP_CODE_LENGTH} random characters or more, or unset it.`,
    );
  return findings;
}
