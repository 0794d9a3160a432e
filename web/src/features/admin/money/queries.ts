import type { Profile } from '../../../../../src/client/index.ts';
import { pagedQuery } from '../../../api/paging.ts';
import { viewerQuery } from '../../../api/queries.ts';
import { admin, consoleKey } from '../queries.ts';

export const operationsQuery = (viewer: Profile) =>
  pagedQuery(consoleKey(viewer, 'operations'), async (limit, lastOperationID) => {
    const { operations } = await admin.listOperations({ limit, lastOperationID });
    return operations;
  });

/** What was done with an idempotency key, or `null` if nothing has been so far. */
export const outcomeQuery = (viewer: Profile, idempotencyKey: string) =>
  viewerQuery(
    consoleKey(viewer, 'operation outcome', idempotencyKey),
    async () => (await admin.findOperationOutcome(idempotencyKey)) ?? null,
  );
