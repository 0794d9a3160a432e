import { queryOptions } from '@tanstack/react-query';
import type { Profile } from '../../../../../src/client/index.ts';
import { POLL_MS } from '../../../api/pace.ts';
import { viewerQuery } from '../../../api/queries.ts';
import { admin, consoleKey } from '../queries.ts';
import { inOwnTimeZone } from '../time-zone.ts';

const AUDIT_POLL_MS = 1000;

/** It goes through every account, so it is polled, and not read again at each live event. */
export const overviewQuery = (viewer: Profile) => ({
  ...viewerQuery(consoleKey(viewer, 'overview'), () =>
    inOwnTimeZone((timeZone) => admin.getOverview({ timeZone })),
  ),
  refetchInterval: POLL_MS,
});

export const auditQuery = (viewer: Profile) =>
  queryOptions({
    ...viewerQuery(consoleKey(viewer, 'audit'), () => admin.getAudit()),
    refetchInterval: ({ state }) => (state.data?.status === 'running' ? AUDIT_POLL_MS : POLL_MS),
  });
