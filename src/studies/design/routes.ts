import type { Api } from '../../api/schemas.ts';
import { issuerOf } from '../../organising/invites/codes.ts';
import type { StudyServices } from '../services.ts';
import { getStudy, listStudies } from './reading.ts';
import { StudyAnswer, StudyPage, StudyPaging, StudyParams } from './schemas.ts';

const tags = ['Console: studies'];
const organising = { permission: 'organise' } as const;

export function addDesignRoutes(api: Api, services: StudyServices): void {
  const { database } = services;
  const { origin } = issuerOf(services.accounts);

  api.get(
    '/admin/studies',
    {
      config: organising,
      schema: {
        tags,
        operationId: 'listStudies',
        summary: 'List the studies, the newest first',
        querystring: StudyPaging,
        response: { 200: StudyPage },
      },
    },
    (request) => listStudies(database.queries, origin, request.query),
  );

  api.get(
    '/admin/studies/:id',
    {
      config: organising,
      schema: {
        tags,
        operationId: 'getStudy',
        summary: "Read a study's design",
        params: StudyParams,
        response: { 200: StudyAnswer },
      },
    },
    async (request) => ({ study: await getStudy(database.queries, origin, request.params.id) }),
  );
}
