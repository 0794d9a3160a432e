import type { ReactNode } from 'react';
import type { ApiDocument } from './openapi.ts';
import { Prose } from './prose.tsx';

export const INTRODUCTION_ID = 'api-conventions';

const conventionsOf = (cookie: string): Record<string, string> => ({
  'Signing in': `Ask for a challenge, have a passkey answer it, and send the answer to \`POST /login/public-key\`. The cookie \`${cookie}\` is then the sign-in. Keep every cookie, also the challenge's.`,
  'Fresh passkey check':
    'Some calls need one from the last 5 minutes. Signing in counts, and `POST /me/reauthenticate` makes another.',
  Programs:
    'A bot sends a token from `POST /me/tokens` as `Authorization: Bearer`, in place of cookies. It reaches only what its scopes allow.',
  Errors:
    'Success is always 200. Anything else has `error`, a sentence, and `code`, which is stable, plus `field` if one is at fault. 429 and 503 have `Retry-After`.',
  Amounts:
    'Send a number or a decimal string with at most two decimals, such as `"12.50"`. They come back as numbers. The currency is fictional.',
  'Times and ids': 'Times are Unix seconds. Ids are integers, and a string of digits is read as one.',
  'With curl': `It cannot answer a passkey challenge. Sign in with a browser, copy the cookie's value from its developer tools, and put \`-b ${cookie}=VALUE\` in place of the examples' \`-b cookies.txt\`.`,
  Retries:
    'Send an `Idempotency-Key` header with whatever makes or answers a transaction. The same key and content give the first result again, and other content gives 409.',
});

export function Introduction({ api: { info, components } }: { api: ApiDocument }): ReactNode {
  return (
    <section id={INTRODUCTION_ID} className="reference-section">
      <h2>Conventions</h2>
      <p>
        JSON in and out. This page shows{' '}
        <a className="unbroken" href="/openapi.json" translate="no">
          /openapi.json
        </a>
        , the OpenAPI document of this server, which runs version {info.version}.
      </p>
      <dl className="card reference-conventions">
        {Object.entries(conventionsOf(components.securitySchemes.signIn.name)).map(([topic, text]) => (
          <div key={topic}>
            <dt>{topic}</dt>
            <dd>
              <Prose text={text} />
            </dd>
          </div>
        ))}
      </dl>
    </section>
  );
}
