import type { ReactNode } from 'react';
import { t } from '../lib/language/messages.ts';

/** Marks a shared account. Like staff's badge, it goes beside the username and never beside the name. */
export function SharedBadge(): ReactNode {
  return <span className="shared-badge">{t('Shared', { context: 'badge of a shared account' })}</span>;
}
