import type { ReactNode } from 'react';
import { Link } from 'wouter';
import type { Audit, Overview } from '../../../../../src/client/index.ts';
import { t } from '../../../lib/language/messages.ts';
import { Icon } from '../../../ui/display/icon.tsx';
import { AUDIT_ANCHOR } from './audit-card.tsx';

const MATTERS = [
  {
    name: 'openReports',
    path: '/app/admin/reports',
    icon: 'comment',
    describe: (count: number) =>
      t('{count, plural, one {# report is waiting} other {# reports are waiting}}', { count }),
  },
  {
    name: 'overdrawn',
    path: '/app/admin/members?only=overdrawn',
    icon: 'wallet',
    describe: (count: number) =>
      t('{count, plural, one {# person is overdrawn} other {# people are overdrawn}}', { count }),
  },
  {
    name: 'suspended',
    path: '/app/admin/members?only=suspended',
    icon: 'block',
    describe: (count: number) =>
      t('{count, plural, one {# person is suspended} other {# people are suspended}}', { count }),
  },
  {
    name: 'openRosterInvites',
    path: '/app/admin/invites/cards',
    icon: 'code',
    describe: (count: number) =>
      t(
        '{count, plural, one {# person has not used their card} other {# people have not used their cards}}',
        { count },
      ),
  },
] as const;

function troubleWith({ status, result }: Audit, hasMembers: boolean): string | undefined {
  if (result?.ok === false) return t('The last audit found faults');
  if (status === 'interrupted') return t('The last audit did not finish');
  return hasMembers && !result && status === 'idle' ? t('The books have not been audited yet') : undefined;
}

export function Attention({ overview, audit }: { overview: Overview; audit: Audit }): ReactNode {
  const { attention, membersCount } = overview;
  const matters = MATTERS.filter(({ name }) => attention[name] > 0);
  const trouble = troubleWith(audit, membersCount > 0);
  if (matters.length === 0 && !trouble) return null;
  return (
    <nav className="stack" aria-label={t('Needs attention')}>
      <h2>{t('Needs attention')}</h2>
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
        {matters.map(({ name, path, icon, describe }) => (
          <li key={name}>
            <Link href={path}>
              <Icon name={icon} />
              <span>{describe(attention[name])}</span>
              <Icon name="onward" />
            </Link>
          </li>
        ))}
      </ul>
    </nav>
  );
}
