// A participant need not have an account, so these keys start with the pseudonym.
import { queryOptions } from '@tanstack/react-query';
import { ParticipantClient, StudyResultsClient } from '../../../../src/client/index.ts';
import { LIVE, ownTessera } from '../../api/client.ts';

export const study: ParticipantClient = new ParticipantClient(ownTessera);
const results = new StudyResultsClient(ownTessera);

export const consentQuery = (code: string, participant: string | undefined) =>
  queryOptions({
    queryKey: [participant, 'study consent', code],
    queryFn: () => study.getConsent(code),
    // The wording must not change unnoticed while someone reads it. If it has changed, the server refuses their consent.
    refetchOnWindowFocus: false,
    refetchOnReconnect: false,
    gcTime: 0,
  });

export const participationQuery = (participant: string) =>
  queryOptions({
    queryKey: [participant, 'participation'],
    queryFn: () => study.getParticipation(),
    ...LIVE,
  });

export const recordsQuery = (participant: string) =>
  queryOptions({ queryKey: [participant, 'study records'], queryFn: () => results.getOwnRecords() });
