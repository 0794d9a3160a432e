import { actorOf } from '../../actors/routes.ts';
import { type Api, Named } from '../../api/schemas.ts';
import { Transaction, TransactionPage, TransactionParams } from '../../payments/schemas.ts';
import type { OrganisingServices } from '../services.ts';
import { getRowForOrganiser, listDisclosed, presentToStaff } from './disclosed.ts';
import { DisclosedQuery } from './schemas.ts';

const tags = ['Console: money'];
const config = { permission: 'organise' } as const;

export function addOversightRoutes(api: Api, { database: { queries } }: OrganisingServices): void {
  api.get(
    '/admin/transactions',
    {
      config,
      schema: {
        tags,
        operationId: 'listDisclosed',
        summary: 'List what was made under oversight, reported or reversed, the newest first',
        querystring: DisclosedQuery,
        response: { 200: TransactionPage },
      },
    },
    (request) => listDisclosed(queries, actorOf(request), request.query),
  );

  api.get(
    '/admin/transactions/:id',
    {
      config,
      schema: {
        tags,
        operationId: 'getDisclosed',
        summary: 'Read a transaction of that list, or one that you see as a member',
        params: TransactionParams,
        response: { 200: Named(Transaction) },
      },
    },
    async (request) => {
      const actor = actorOf(request);
      const row = await getRowForOrganiser(queries, actor, request.params.id);
      return (await presentToStaff(queries, actor, [row]))[0];
    },
  );
}
