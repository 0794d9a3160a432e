import type { ReactNode } from 'react';
import type { Person } from '../../../src/client/index.ts';
import { t } from '../lib/language/messages.ts';
import { Icon } from '../ui/display/icon.tsx';

const LABELS = { organiser: t('Organiser'), moderator: t('Moderator') };

/** It goes beside the username and never beside the name, where a member's own text could pass for it. */
export function StaffBadge({ role }: { role: NonNullable<Person['role']> }): ReactNode {
  return (
    <span className="staff-badge">
      <Icon name="shield" />
      {LABELS[role]}
    </span>
  );
}
