import type { ReactNode } from 'react';
import { Link } from 'wouter';
import type { Audit, Overview } from '../../../../../src/client/index.ts';
import { Icon } from '../../../ui/display/icon.tsx';
import { countOf } from '../counts.ts';
import { AUDIT_ANCHOR } from './audit-card.tsx';

const MATTERS = [
  {
    name: 'openReports',
    path: '/app/admin/reports',
    icon: 'comment',
    one: 'report is waiting',
    many: 'reports are waiting',
  },
  {
    name: 'overdrawn',
    path: '/app/admin/members?only=overdrawn',
    icon: 'wallet',
    one: 'person is overdrawn',
    many: 'people are overdrawn',
  },
  {
    name: 'suspended',
    path: '/app/admin/members?only=suspended',
    icon: 'block',
    one: 'person is suspended',
    many: 'people are suspended',
  },
  {
    name: 'openRosterInvites',
    path: '/app/admin/invites/cards',
    icon: 'code',
    one: 'person has not used their card',
    many: 'people have not used their cards',
  },
] as const;

function troubleWith({ status, result }: Audit, hasMembers: boolean): string | undefined {
  if (result?.ok === false) return 'The last audit found faults';
  if (status === 'interrupted') return 'The last audit did not finish';
  return hasMembers && !result && status === 'idle' ? 'The books have not been audited yet' : undefined;
}

export function Attention({ overview, audit }: { overview: Overview; audit: Audit }): ReactNode {
  const { attention, membersCount } = overview;
  const matters = MATTERS.filter(({ name }) => attention[name] > 0);
  const trouble = troubleWith(audit, membersCount > 0);
  if (matters.length === 0 && !trouble) return null;
  return (
    <nav className="stack" aria-label="Needs attention">
      <h2>Needs attention</h2>
      <ul className="card list menu">
        {trouble && (
          <li>
            <a href={`#${AUDIT_ANCHOR}`}>
              <Icon name="warning" />
              <span>{trouble}</span>
              <Icon name="onward" />
            </a>
          </li>
        )}
        {matters.map(({ name, path, icon, one, many }) => (
          <li key={name}>
            <Link href={path}>
              <Icon name={icon} />
              <span>{countOf(attention[name], one, many)}</span>
              <Icon name="onward" />
            </Link>
          </li>
        ))}
      </ul>
    </nav>
  );
}
