import type { ReactNode } from 'react';
import { Link } from 'wouter';
import { EntryPage } from '../components/page.tsx';

export function WelcomePage({ currencyName }: { currencyName: string }): ReactNode {
  return (
    <EntryPage title="Tessera">
      <p className="lead">
        Pay your friends in <bdi>{currencyName}</bdi>, a play currency. There is no password: you sign in the
        way you unlock your device.
      </p>
      <Link className="button primary" href="/signup">
        Create an account
      </Link>
      <Link className="button" href="/login">
        Sign in
      </Link>
    </EntryPage>
  );
}
