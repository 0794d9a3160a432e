import {
  type Profile,
  StudiesClient,
  type Study,
  StudyResultsClient,
} from '../../../../../src/client/index.ts';
import { tessera } from '../../../api/client.ts';
import { pagedQuery } from '../../../api/paging.ts';
import { liveQuery, viewerQuery } from '../../../api/queries.ts';
import { consoleKey } from '../queries.ts';

const MOST_IN_A_CALL = 50;
const RESULTS_POLL_MS = 10_000;

export const studies: StudiesClient = new StudiesClient(tessera);
export const studyResults: StudyResultsClient = new StudyResultsClient(tessera);

/** A later page of the list is longer than the server gives at once. */
async function listStudies(wanted: number, lastStudyID?: number): Promise<Study[]> {
  const limit = Math.min(wanted, MOST_IN_A_CALL);
  const { studies: page } = await studies.listStudies({ limit, lastStudyID });
  if (page.length < limit || limit === wanted) return page;
  return [...page, ...(await listStudies(wanted - limit, page.at(-1)?.id))];
}

export const studiesQuery = (viewer: Profile) => pagedQuery(consoleKey(viewer, 'studies'), listStudies);

export const studyQuery = (viewer: Profile, id: number) =>
  liveQuery(consoleKey(viewer, 'study', id), () => studies.getStudy(id));

/** They go through every participant, so they are polled, and not read again at each live event. */
export const resultsQuery = (viewer: Profile, id: number) => ({
  ...viewerQuery(consoleKey(viewer, 'study results', id), () => studyResults.getResults(id)),
  refetchInterval: RESULTS_POLL_MS,
});

export const confederatesQuery = (viewer: Profile, id: number) =>
  liveQuery(consoleKey(viewer, 'confederates', id), () => studies.listConfederates(id));
