import type { ReactNode } from 'react';
import { type Permission, useMay } from '../api/permissions.ts';

/** Leaves out controls that the person's role in a shared account does not allow. */
export function IfMay({ to, children }: { to: Permission; children: ReactNode }): ReactNode {
  return useMay(to) && <>{children}</>;
}
