import { tessera } from '../../api/client.ts';
import { pagedQuery } from '../../api/paging.ts';
import { viewerQuery } from '../../api/queries.ts';

export const settingsQuery = (viewerId: number) =>
  viewerQuery([viewerId, 'settings'], () => tessera.getSettings());

export const passkeysQuery = (viewerId: number) =>
  viewerQuery([viewerId, 'passkeys'], () => tessera.listPasskeys());

export const appKeysQuery = (viewerId: number) =>
  viewerQuery([viewerId, 'app keys'], () => tessera.listAppKeys());

export const signInsQuery = (viewerId: number) =>
  viewerQuery([viewerId, 'sign-ins'], () => tessera.listSessions());

export const recoveryStatusQuery = (viewerId: number) =>
  viewerQuery([viewerId, 'recovery codes'], () => tessera.getRecoveryStatus());

export const securityLogQuery = (viewerId: number) =>
  pagedQuery(
    [viewerId, 'events'],
    async (limit, lastEventID) => (await tessera.listEvents({ limit, lastEventID })).events,
  );
