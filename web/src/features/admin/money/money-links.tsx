import type { ReactNode } from 'react';
import { Link } from 'wouter';
import type { Person } from '../../../../../src/client/index.ts';
import { t } from '../../../lib/language/messages.ts';
import type { OrderPreset } from './order-preset.ts';

/** Leads to the forms for a grant and a charge. The people go along in the history entry, since an address would be too long. */
export function MoneyLinks({ people }: { people?: Person[] }): ReactNode {
  const preset: OrderPreset = { people };
  return (
    <>
      <Link className="button" href="/app/admin/money/grant" state={preset}>
        {t('Grant', { context: 'verb' })}
      </Link>
      <Link className="button" href="/app/admin/money/charge" state={preset}>
        {t('Charge', { context: 'verb' })}
      </Link>
    </>
  );
}
