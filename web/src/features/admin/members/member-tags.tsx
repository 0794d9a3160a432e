import type { ReactNode } from 'react';
import type { Member } from '../../../../../src/client/index.ts';
import { t } from '../../../lib/language/messages.ts';
import { UserText } from '../../../ui/display/user-text.tsx';

export function MemberTags({
  member: { suspended, confederate, groups = [] },
}: {
  member: Member;
}): ReactNode {
  if (!suspended && !confederate && groups.length === 0) return null;
  return (
    <p className="tags">
      {suspended && <span data-suspended>{t('Suspended')}</span>}
      {confederate && <span data-accent>{t('Confederate')}</span>}
      {groups.map((group) => (
        <span key={group} translate="no">
          <UserText>{group}</UserText>
        </span>
      ))}
    </p>
  );
}
