import type { ReactNode } from 'react';
import { Link, useSearchParams } from 'wouter';
import type { Site } from '../../../src/client/index.ts';
import { EntryPage } from '../components/page.tsx';

export function WelcomePage({ site }: { site: Site }): ReactNode {
  return (
    <EntryPage title="Tessera">
      <p className="lead">
        Pay your friends in <bdi>{site.currency.name}</bdi>, a play currency. There is no password: you sign
        in the way you unlock your device.
      </p>
      {useSearchParams()[0].has('deleted') && (
        <p className="notice" role="status">
          Your account has been deleted.
        </p>
      )}
      {site.signUp !== 'closed' && (
        <Link className="button primary" href="/signup">
          Create an account
        </Link>
      )}
      <Link className="button" href="/login">
        Sign in
      </Link>
    </EntryPage>
  );
}
