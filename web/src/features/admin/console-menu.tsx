import type { ReactNode } from 'react';
import { Link, useLocation } from 'wouter';

const SECTIONS = [
  'Overview',
  'Members',
  'Invites',
  'Money',
  'Reports',
  'Studies',
  'Settings',
  'Downloads',
  'Log',
] as const;
export type Section = (typeof SECTIONS)[number];

interface ConsoleMenuProps {
  /** The pages that the viewer may open. */
  routes: { path: string; section?: Section }[];
  current: Section;
}

export function ConsoleMenu({ routes, current }: ConsoleMenuProps): ReactNode {
  const [here] = useLocation();
  return (
    <nav className="console-menu" aria-label="Console">
      <div className="tabs">
        {SECTIONS.map((section) => {
          const path = routes.find((route) => route.section === section)?.path;
          return (
            path && (
              <Link
                key={section}
                href={path}
                replace={path === here}
                aria-current={section === current ? 'page' : undefined}
              >
                {section}
              </Link>
            )
          );
        })}
      </div>
    </nav>
  );
}
