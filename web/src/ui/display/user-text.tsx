import type { ReactNode } from 'react';
import { withBalancedIsolates } from '../../lib/isolates.ts';

/**
 * Shows user-written text inside a line of the app's own, isolated so that bidirectional control characters in it
 * cannot reorder the words around it.
 */
export function UserText({ children }: { children: string }): ReactNode {
  return <bdi>{withBalancedIsolates(children)}</bdi>;
}
