import type { ReactNode } from 'react';
import { Link, useLocation } from 'wouter';
import { t } from '../../lib/language/messages.ts';

const SECTIONS = {
  overview: t('Overview'),
  members: t('Members'),
  invites: t('Invites'),
  money: t('Money'),
  reports: t('Reports'),
  studies: t('Studies'),
  settings: t('Settings'),
  downloads: t('Downloads'),
  log: t('Log'),
};
export type Section = keyof typeof SECTIONS;

interface ConsoleMenuProps {
  /** The pages that the viewer may open. */
  routes: { path: string; section?: Section }[];
  current: Section;
}

export function ConsoleMenu({ routes, current }: ConsoleMenuProps): ReactNode {
  const [here] = useLocation();
  return (
    <nav className="console-menu" aria-label={t('Console')}>
      <div className="tabs">
        {Object.entries(SECTIONS).map(([section, label]) => {
          const path = routes.find((route) => route.section === section)?.path;
          return (
            path && (
              <Link
                key={section}
                href={path}
                replace={path === here}
                aria-current={section === current ? 'page' : undefined}
              >
                {label}
              </Link>
            )
          );
        })}
      </div>
    </nav>
  );
}
