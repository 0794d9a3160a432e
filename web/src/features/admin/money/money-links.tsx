import type { ReactNode } from 'react';
import { Link } from 'wouter';
import { useHistoryState } from 'wouter/use-browser-location';
import type { Person } from '../../../../../src/client/index.ts';
import { t } from '../../../lib/language/messages.ts';

/** Leads to the forms for a grant and a charge. The people go along in the history entry, since an address would be too long. */
export function MoneyLinks({ people }: { people?: Person[] }): ReactNode {
  return (
    <>
      <Link className="button" href="/app/admin/money/grant" state={{ people }}>
        {t('Grant', { context: 'verb' })}
      </Link>
      <Link className="button" href="/app/admin/money/charge" state={{ people }}>
        {t('Charge', { context: 'verb' })}
      </Link>
    </>
  );
}

/** What a link fills in on the form for a grant or a charge. An empty `people` asks for them to be picked. */
export interface OrderPreset {
  people?: Person[];
  amount?: number;
}

export function useOrderPreset(): OrderPreset {
  return useHistoryState<OrderPreset | null>() ?? {};
}
