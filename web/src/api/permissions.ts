import { ACCOUNT_ROLE_PERMISSIONS } from '../../../src/client/index.ts';
import { useSession } from './session.ts';

/**
 * - `request`: ask for money, split a bill, deny, cancel or remind of a request, and hand an order over.
 * - `pay`: pay, approve a request, buy and refund.
 * - `socialize`: befriend, block, like, comment and report.
 * - `manage`: change the profile, the settings, audiences and what is for sale.
 */
export type Permission = 'request' | 'pay' | 'socialize' | 'manage';

/** Whether to offer something. Only a role in a shared account makes it false. The server decides in the end. */
export function useMay(permission: Permission): boolean {
  const role = useSession().actingFor?.role ?? 'owner';
  return ACCOUNT_ROLE_PERMISSIONS[role].some((allowed) => allowed === permission);
}
