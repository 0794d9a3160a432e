import { useHistoryState } from 'wouter/use-browser-location';
import type { Person } from '../../../../../src/client/index.ts';

/** What a link fills in on the form for a grant or a charge. An empty `people` asks for them to be picked. */
export interface OrderPreset {
  people?: Person[];
  amount?: number;
}

export function useOrderPreset(): OrderPreset {
  return useHistoryState<OrderPreset | null>() ?? {};
}
