import type { AuditCheck } from '../../ledger/audit.ts';

export const REFUND_CHECKS: readonly AuditCheck[] = [];
