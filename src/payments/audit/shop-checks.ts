import type { AuditCheck } from '../../ledger/audit.ts';

export const SHOP_CHECKS: readonly AuditCheck[] = [];
