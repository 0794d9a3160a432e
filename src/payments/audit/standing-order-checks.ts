import type { AuditCheck } from '../../ledger/audit.ts';

export const STANDING_ORDER_CHECKS: readonly AuditCheck[] = [];
