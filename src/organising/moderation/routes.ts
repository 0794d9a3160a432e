import { actorOf } from '../../actors/routes.ts';
import { storedSizeOf } from '../../actors/write-budget.ts';
import { type Api, OK, Ok } from '../../api/schemas.ts';
import type { OrganisingServices } from '../services.ts';
import { report } from './reporting.ts';
import { handleReport, listReports } from './reports.ts';
import { NewReport, ReportAnswer, ReportPage, ReportParams, ReportQuery, ReportVerdict } from './schemas.ts';

const tags = ['Console: moderation'];
const config = { permission: 'moderate' } as const;

export function addModerationRoutes(api: Api, { database, writeBudget }: OrganisingServices): void {
  api.post(
    '/reports',
    {
      config: { permission: 'socialize' },
      schema: {
        tags,
        operationId: 'report',
        summary: 'Report a transaction, comment, profile or item to the staff',
        body: NewReport,
        response: { 200: Ok },
      },
    },
    async (request) => {
      const [actor, { body }] = [actorOf(request), request];
      await writeBudget.spend(actor, storedSizeOf(body.reason ?? ''), () => report(database, actor, body));
      return OK;
    },
  );

  api.get(
    '/admin/reports',
    {
      config,
      schema: {
        tags,
        operationId: 'listReports',
        summary: 'List reports, the newest first',
        querystring: ReportQuery,
        response: { 200: ReportPage },
      },
    },
    (request) => listReports(database.queries, actorOf(request), request.query),
  );

  api.put(
    '/admin/reports/:id',
    {
      config,
      schema: {
        tags,
        operationId: 'handleReport',
        summary: 'Hide the reported text, or dismiss the report',
        params: ReportParams,
        body: ReportVerdict,
        response: { 200: ReportAnswer },
      },
    },
    async (request) => ({
      report: await handleReport(database, actorOf(request), request.params.id, request.body),
    }),
  );
}
