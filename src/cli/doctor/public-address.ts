import { TLSSocket } from 'node:tls';
import { reasonOf } from '../../database/errors.ts';
import type { AppSettings } from '../../server/options.ts';
import { explainTlsError, judgeCertificate } from './certificate.ts';
import { compareClocks } from './clock.ts';
import { type Finding, failed, passed } from './findings.ts';
import { checkProxy } from './proxy.ts';
import { describeStatus, get, readJson } from './request.ts';
import { checkFile, expectedFiles } from './well-known.ts';

/** Calls the site as a stranger would. It sends no cookie, and changes nothing. */
export async function checkPublicAddress(
  origin: string,
  settings: AppSettings,
  limitMs: number,
): Promise<Finding[]> {
  const findings = await checkFirstAnswer(origin, settings, limitMs);
  // The other checks would only repeat that the site is out of reach.
  if (!findings.some(({ check, status }) => check === 'address' && status === 'ok')) return findings;
  const others = await Promise.all([
    checkProxy(origin, settings, limitMs),
    ...expectedFiles(origin, settings).map((file) => checkFile(file, limitMs)),
  ]);
  return [...findings, ...others.flat()];
}

async function checkFirstAnswer(origin: string, settings: AppSettings, limitMs: number): Promise<Finding[]> {
  try {
    const askedAtMs = Date.now();
    const answer = await get(`${origin}/site`, limitMs);
    const answeredAtMs = Date.now();
    const findings: Finding[] = [];
    if (answer.socket instanceof TLSSocket)
      findings.push(judgeCertificate(answer.socket.getPeerCertificate(), answeredAtMs));
    const theirsMs = Date.parse(answer.headers.date ?? '');
    if (!Number.isNaN(theirsMs))
      findings.push(compareClocks(`that of ${origin}`, { theirsMs, askedAtMs, answeredAtMs }));
    const site = await readJson(answer);
    const { statusCode = 0 } = answer;
    const verdict =
      statusCode === 200
        ? judgeSite(origin, settings, site)
        : failed('address', `${origin}/site answers ${describeStatus(answer)}.`, adviceFor(statusCode));
    return [verdict, ...findings];
  } catch (error) {
    const advice =
      "See that the name's DNS record leads to the proxy, that the proxy runs, and that no firewall closes its port.";
    return [
      explainTlsError(error) ?? failed('address', `${origin} cannot be reached: ${reasonOf(error)}.`, advice),
    ];
  }
}

function judgeSite(origin: string, { rpId }: AppSettings, site: unknown): Finding {
  if (!(site instanceof Object && 'rpId' in site && 'origins' in site && Array.isArray(site.origins)))
    return failed(
      'address',
      `${origin} answers, but not as Tessera.`,
      'Have the proxy pass every path on to Tessera.',
    );
  return site.rpId === rpId && site.origins.includes(origin)
    ? passed('address', `${origin} leads to Tessera.`)
    : failed(
        'address',
        `The server at ${origin} runs with another ORIGIN or RP_ID.`,
        'Restart it with these settings, or point the proxy at the right server.',
      );
}

function adviceFor(status: number): string {
  if (status >= 500)
    return 'See that Tessera runs, and that the proxy forwards to its HOST and PORT. Both have logs that say more.';
  if (status === 429) return 'Try again in a minute. If it stays so, set TRUST_PROXY.';
  if (status >= 300 && status < 400)
    return 'Set ORIGIN to the address at which people end up. If it redirects to itself, have the proxy send "X-Forwarded-Proto: https".';
  return 'Have the proxy pass every path on to Tessera. The doctor cannot get past a login proxy.';
}
