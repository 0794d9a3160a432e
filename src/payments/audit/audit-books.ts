import type { Queries } from '../../database/dialect.ts';
import { readVersion } from '../../database/migrate.ts';
import { LEDGER_CHECKS } from '../../ledger/audit.ts';
import { CONFEDERATE_CHECKS } from './confederate-checks.ts';
import { DERIVED_CHECKS } from './derived-checks.ts';
import { OPERATION_CHECKS } from './operation-checks.ts';
import { PARTICIPANT_CHECKS } from './participant-checks.ts';
import { PAYMENT_CHECKS } from './payment-checks.ts';
import { RECEIPT_CHECKS } from './receipt-checks.ts';
import { REFUND_CHECKS } from './refund-checks.ts';
import { SHARED_ACCOUNT_CHECKS } from './shared-account-checks.ts';
import { SHOP_CHECKS } from './shop-checks.ts';
import { SPLIT_CHECKS } from './split-checks.ts';
import { STAFF_CHECKS } from './staff-checks.ts';
import { STANDING_ORDER_CHECKS } from './standing-order-checks.ts';
import { TOKEN_CHECKS } from './token-checks.ts';

export interface Verdict {
  claim: string;
  faults: string[];
}

/** Every check that the database's schema allows, each as soon as it is done. */
export async function* auditBooks(queries: Queries): AsyncGenerator<Verdict> {
  const version = await readVersion(queries);
  for (const { claim, sinceVersion = 1, untilVersion = Infinity, isPrerequisite, findFaults } of [
    ...LEDGER_CHECKS,
    ...PAYMENT_CHECKS,
    ...OPERATION_CHECKS,
    ...STAFF_CHECKS,
    ...RECEIPT_CHECKS,
    ...REFUND_CHECKS,
    ...SPLIT_CHECKS,
    ...SHARED_ACCOUNT_CHECKS,
    ...STANDING_ORDER_CHECKS,
    ...SHOP_CHECKS,
    ...TOKEN_CHECKS,
    ...CONFEDERATE_CHECKS,
    ...PARTICIPANT_CHECKS,
    ...DERIVED_CHECKS,
  ]) {
    if (version < sinceVersion || version >= untilVersion) continue;
    const faults = await findFaults(queries, version);
    yield { claim, faults };
    if (isPrerequisite && faults.length > 0) return;
  }
}
