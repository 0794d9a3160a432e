import { actorOf } from '../../actors/routes.ts';
import { type Api, OK, Ok } from '../../api/schemas.ts';
import { refuseForeignDownload } from '../../organising/downloads/recording.ts';
import { issuerOf } from '../../organising/invites/codes.ts';
import { CsvFile, sendCsv } from '../../payments/statement/csv.ts';
import { reportOnConfederates } from '../confederates/report.ts';
import type { StudyServices } from '../services.ts';
import { changeStudy, createStudy } from './changing.ts';
import { deleteStudy } from './deleting.ts';
import { destroyKey, openKey } from './key.ts';
import { getStudy, listStudies } from './reading.ts';
import {
  ConfederateReports,
  NewStudy,
  StudyAnswer,
  StudyChanges,
  StudyPage,
  StudyPaging,
  StudyParams,
} from './schemas.ts';
import { checkSentDesign, describeDesignFault } from './sent-design.ts';

const tags = ['Console: studies'];
const organising = { permission: 'organise' } as const;
const withRecentCheck = { ...organising, access: 'recentlyVerified' } as const;
const designing = {
  config: { ...organising, checkSentBody: checkSentDesign },
  schemaErrorFormatter: describeDesignFault,
};

export function addDesignRoutes(api: Api, services: StudyServices): void {
  const { database, accounts, heavyReads } = services;
  const { origin } = issuerOf(accounts);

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

  api.post(
    '/admin/studies',
    {
      ...designing,
      schema: {
        tags,
        operationId: 'createStudy',
        summary: 'Create a study. It is open at once',
        body: NewStudy,
        response: { 200: StudyAnswer },
      },
    },
    async (request) => ({ study: await createStudy(services, actorOf(request), request.body) }),
  );

  api.patch(
    '/admin/studies/:id',
    {
      ...designing,
      schema: {
        tags,
        operationId: 'updateStudy',
        summary: "Change a study's design, or open or close it",
        params: StudyParams,
        body: StudyChanges,
        response: { 200: StudyAnswer },
      },
    },
    async (request) => ({
      study: await changeStudy(services, actorOf(request), request.params.id, request.body),
    }),
  );

  api.delete(
    '/admin/studies/:id',
    {
      config: withRecentCheck,
      schema: {
        tags,
        operationId: 'deleteStudy',
        summary: 'Erase a study and all that it has recorded',
        params: StudyParams,
        response: { 200: Ok },
      },
    },
    async (request) => {
      await deleteStudy(database, actorOf(request), request.params.id);
      return OK;
    },
  );

  api.get(
    '/admin/studies/:id/confederates',
    {
      config: organising,
      schema: {
        tags,
        operationId: 'listConfederates',
        summary: "List a study's confederates, and how their steps have gone",
        params: StudyParams,
        response: { 200: ConfederateReports },
      },
    },
    async (request) => ({ confederates: await reportOnConfederates(database.queries, request.params.id) }),
  );

  api.get(
    '/admin/studies/:id/key',
    {
      config: { ...withRecentCheck, isCostly: true },
      exposeHeadRoute: false,
      preHandler: async ({ headers }) => refuseForeignDownload(accounts.origins, headers),
      schema: {
        tags,
        operationId: 'getStudyKey',
        summary: 'Download the key from pseudonyms to recruiting ids',
        params: StudyParams,
        response: { 200: CsvFile },
      },
    },
    async (request, reply) => {
      const [actor, { id }] = [actorOf(request), request.params];
      const csv = await openKey(database, actor, id, heavyReads.throttleFor(actor.accountId, reply));
      return sendCsv(reply, csv, `study-${id}-key`);
    },
  );

  api.delete(
    '/admin/studies/:id/key',
    {
      config: withRecentCheck,
      schema: {
        tags,
        operationId: 'destroyStudyKey',
        summary: 'Destroy the key for good, and close the study',
        params: StudyParams,
        response: { 200: StudyAnswer },
      },
    },
    async (request) => ({ study: await destroyKey(database, actorOf(request), origin, request.params.id) }),
  );
}
