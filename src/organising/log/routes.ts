import type { Api } from '../../api/schemas.ts';
import type { OrganisingServices } from '../services.ts';
import { LogPage, LogQuery } from './schemas.ts';
import { readLog } from './staff-log.ts';

export function addLogRoutes(api: Api, { database }: OrganisingServices): void {
  api.get(
    '/admin/log',
    {
      config: { permission: 'organise' },
      schema: {
        tags: ['Console: the site'],
        operationId: 'readStaffLog',
        summary: 'Read what staff and the command line have done, the newest first',
        querystring: LogQuery,
        response: { 200: LogPage },
      },
    },
    (request) => readLog(database.queries, request.query),
  );
}
