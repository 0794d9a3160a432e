import { actorOf } from '../../actors/routes.ts';
import type { Api } from '../../api/schemas.ts';
import type { OrganisingServices } from '../services.ts';
import { readAudit } from './audit-records.ts';
import { Audits } from './audits.ts';
import { DailyPayments } from './daily-payments.ts';
import { readOverview } from './overview.ts';
import { AuditAnswer, Overview, OverviewQuery } from './schemas.ts';

const tags = ['Console: overview'];
const config = { permission: 'organise' } as const;

export function addOverviewRoutes(api: Api, services: OrganisingServices): void {
  const { database } = services;
  const dailyPayments = new DailyPayments(database.queries);
  const audits = new Audits(database, api.log);
  api.addHook('onClose', () => audits.stop());

  api.get(
    '/admin/overview',
    {
      config,
      schema: {
        tags,
        operationId: 'getOverview',
        summary: "Read the site's figures, and what needs attention",
        querystring: OverviewQuery,
        response: { 200: Overview },
      },
    },
    (request) => readOverview(services, dailyPayments, request.query),
  );

  api.get(
    '/admin/audit',
    {
      config,
      schema: {
        tags,
        operationId: 'getAudit',
        summary: 'Learn whether an audit is running, and the result of the last one',
        response: { 200: AuditAnswer },
      },
    },
    async () => ({ audit: await readAudit(database.queries) }),
  );

  api.post(
    '/admin/audit',
    {
      config,
      schema: {
        tags,
        operationId: 'startAudit',
        summary: 'Start an audit of the books, unless one is running. It answers at once',
        response: { 200: AuditAnswer },
      },
    },
    async (request) => ({ audit: await audits.start(actorOf(request)) }),
  );
}
