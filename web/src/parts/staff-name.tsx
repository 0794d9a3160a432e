import type { ReactNode } from 'react';
import type { Person } from '../../../src/client/index.ts';

import { t } from '../lib/language/messages.ts';
import { Name } from './person.tsx';

/**
 * Whoever ordered something, as the subject of a headline. The command line leaves no person. It is never "You", which
 * takes another form of the verb in most languages.
 */
export function StaffName({ by }: { by: Person | undefined }): ReactNode {
  return <>{by ? <Name person={by} /> : t("The site's operator", { context: 'subject of a sentence' })}</>;
}
