import { isDeepStrictEqual } from 'node:util';
import { wellKnownFilesOf } from '../../accounts/http/routes/well-known.ts';
import { reasonOf } from '../../database/errors.ts';
import type { AppSettings } from '../../server/options.ts';
import { type Finding, failed, passed, warning } from './findings.ts';
import { describeStatus, get, readJson } from './request.ts';

const PASS_ON = 'Have the proxy pass /.well-known/ on to Tessera unchanged, with no login and no redirect.';

interface ExpectedFile {
  url: string;
  /** Absent for a file that only adds a convenience, and that a program may replace with its own. */
  contents?: object;
}

export function expectedFiles(origin: string, settings: AppSettings): ExpectedFile[] {
  // Apple, Google and browsers look on the RP ID's host, which may be a parent of the site's.
  const home = new URL(origin).hostname === settings.rpId ? origin : `https://${settings.rpId}`;
  const needed = wellKnownFilesOf(settings).flatMap(({ name, contents }) =>
    contents ? { url: `${home}/.well-known/${name}`, contents } : [],
  );
  return [...needed, { url: `${origin}/.well-known/passkey-endpoints` }];
}

export async function checkFile({ url, contents }: ExpectedFile, limitMs: number): Promise<Finding> {
  const fault = (what: string) => (contents ? failed : warning)('well-known', `${url} ${what}.`, PASS_ON);
  try {
    const answer = await get(url, limitMs);
    const served = await readJson(answer);
    if (answer.statusCode !== 200) return fault(`answers ${describeStatus(answer)}`);
    if (served === undefined || !answer.headers['content-type']?.startsWith('application/json'))
      return fault('is not served as application/json');
    if (contents && !isDeepStrictEqual(served, contents))
      return warning(
        'well-known',
        `${url} differs from what the settings give.`,
        'Restart the server with these settings, and clear any cache or copy of the file in the proxy.',
      );
    return passed('well-known', `${url} is served.`);
  } catch (error) {
    return fault(`cannot be read: ${reasonOf(error)}`);
  }
}
