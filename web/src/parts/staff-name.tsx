import type { ReactNode } from 'react';
import type { Person } from '../../../src/client/index.ts';
import { useSession } from '../api/session.ts';
import { t } from '../lib/language/messages.ts';
import { Name } from './person.tsx';

/** Whoever ordered something, at the start of an `Entry`'s headline. The command line leaves no person. */
export function StaffName({ by }: { by: Person | undefined }): ReactNode {
  const { me } = useSession();
  if (!by) return t("The site's operator");
  return by.id === me.id ? t('You') : <Name person={by} />;
}
