import { Readable } from 'node:stream';
import type { FastifyReply, FastifyRequest } from 'fastify';
import { signInOf } from '../../accounts/http/access.ts';
import { actorOf } from '../../actors/routes.ts';
import type { Api } from '../../api/schemas.ts';
import { refuseForeignDownload } from '../../organising/downloads/recording.ts';
import { CsvFile, sendCsv } from '../../payments/statement/csv.ts';
import { StudyParams } from '../design/schemas.ts';
import { getParticipantOf } from '../joining/clients.ts';
import type { StudyServices } from '../services.ts';
import { openExport } from './export/exporting.ts';
import { readOwnRecords } from './own-records.ts';
import { RecentResults } from './recent-results.ts';
import { ExportParams, type ExportTable, RecordsAnswer, ResultsAnswer, ZipFile } from './schemas.ts';

const tags = ['Console: studies'];
/** Participants who have no account share one place in the line of heavy reads. */
const NO_ACCOUNT = 0;

export function addResultRoutes(api: Api, { database, accounts, heavyReads }: StudyServices): void {
  const recentResults = new RecentResults(database.queries);
  const download = {
    config: { permission: 'organise', isCostly: true },
    exposeHeadRoute: false,
    preHandler: async ({ headers }: FastifyRequest) => refuseForeignDownload(accounts.origins, headers),
  } as const;

  async function streamExport(request: FastifyRequest, reply: FastifyReply, id: number, table?: ExportTable) {
    const actor = actorOf(request);
    const pieces = await openExport(database, actor, id, table);
    return Readable.from(heavyReads.throttleFor(actor.accountId, reply).each(pieces), { objectMode: false });
  }

  api.get(
    '/admin/studies/:id/results',
    {
      config: { permission: 'organise' },
      schema: {
        tags,
        operationId: 'getStudyResults',
        summary: "Read each arm's funnel, outcomes and times, with their 95% intervals",
        params: StudyParams,
        response: { 200: ResultsAnswer },
      },
    },
    async (request) => {
      const throttle = heavyReads.throttleFor(actorOf(request).accountId);
      return { results: await recentResults.get(request.params.id, throttle) };
    },
  );

  api.get(
    '/admin/studies/:id/export',
    {
      ...download,
      schema: {
        tags,
        operationId: 'exportStudy',
        summary: "Download a study's data by pseudonym, with a codebook and a `datapackage.json`",
        params: StudyParams,
        response: { 200: ZipFile },
      },
    },
    async (request, reply) => {
      const { id } = request.params;
      const zip = await streamExport(request, reply, id);
      reply.header('content-disposition', `attachment; filename="study-${id}.zip"`);
      return reply.type('application/zip').send(zip);
    },
  );

  api.get(
    '/admin/studies/:id/export/:table',
    {
      ...download,
      schema: {
        tags,
        operationId: 'exportStudyTable',
        summary: "Download one table of a study's data",
        params: ExportParams,
        response: { 200: CsvFile },
      },
    },
    async (request, reply) => {
      const { id } = request.params;
      const table = request.params.table.replace(/\.csv$/, '') as ExportTable;
      return sendCsv(reply, await streamExport(request, reply, id, table), `study-${id}-${table}`);
    },
  );

  api.get(
    '/study/participant/records',
    {
      config: { permission: 'read', access: 'open', ignoresActingAs: true, isCostly: true },
      schema: {
        tags: ['Studies'],
        operationId: 'getOwnStudyRecords',
        summary: 'Read all that a study has recorded of you. Once you have an account, it needs your sign-in',
        response: { 200: RecordsAnswer },
      },
    },
    async (request, reply) => {
      const participant = await getParticipantOf(database.queries, accounts, request);
      const accountId = participant.user_id === null ? NO_ACCOUNT : signInOf(request).userId;
      const throttle = heavyReads.throttleFor(accountId, reply);
      return { records: await throttle.step(() => readOwnRecords(database.queries, participant)) };
    },
  );
}
