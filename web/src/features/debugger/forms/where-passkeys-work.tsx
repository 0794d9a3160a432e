import { useQuery } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { Link } from 'wouter';
import { isSupported } from '../../../../../src/browser/index.ts';
import { sessionQuery } from '../../../api/client.ts';
import { Loaded } from '../../../parts/loaded.tsx';
import type { Place } from '../verdict.ts';
import { Term } from './controls.tsx';

/** Shows its content only where a ceremony can run, and else why not. */
export function WherePasskeysWork({ children }: { children(place: Place): ReactNode }): ReactNode {
  return (
    <Loaded query={useQuery(sessionQuery)}>
      {({ site: { rpId, origins } }) => {
        const isRightAddress = origins.includes(location.origin);
        if (isRightAddress && isSupported()) return children({ rpId, origin: location.origin });
        const home = origins.find((origin) => origin.startsWith('http'));
        return (
          <div className="notice stack">
            {isRightAddress ? (
              <p>This browser has no WebAuthn, so it cannot run a ceremony.</p>
            ) : (
              <p>
                This site's passkeys belong to <Term>{rpId}</Term>, and cannot work at{' '}
                <Term>{location.origin}</Term>.{' '}
                {home && (
                  <a href={home + location.pathname + location.search}>
                    Open the debugger at <Term>{home}</Term>
                  </a>
                )}
              </p>
            )}
            <p>
              You can still <Link href="/app/debugger?tab=paste">paste a response</Link>.
            </p>
          </div>
        );
      }}
    </Loaded>
  );
}
