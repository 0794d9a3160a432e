import type { ReactNode } from 'react';

/** Marks a shared account. Like staff's badge, it goes beside the username and never beside the name. */
export function SharedBadge(): ReactNode {
  return <span className="shared-badge">Shared</span>;
}
