import type { Queries } from '../../database/dialect.ts';

export function exportSplits(_queries: Queries, _userId: number): Record<string, unknown> {
  return {};
}
