import type { ReactNode } from 'react';
import { Link } from 'wouter';
import { Icon } from '../../components/icon.tsx';
import { Page } from '../../components/page.tsx';

/** The frame of the pages under Account. */
export function AccountSection({
  title,
  lead,
  children,
}: {
  title: string;
  lead?: string;
  children: ReactNode;
}): ReactNode {
  const back = (
    <Link className="back" href="/app/account">
      <Icon name="back" /> Back to account
    </Link>
  );
  return (
    <Page title={title} above={back}>
      {lead && <p className="explanation">{lead}</p>}
      {children}
    </Page>
  );
}
