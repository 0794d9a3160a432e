import type { AuditCheck } from '../../ledger/audit.ts';

export const SHARED_ACCOUNT_CHECKS: readonly AuditCheck[] = [];
