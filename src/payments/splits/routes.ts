import { actorOf } from '../../actors/routes.ts';
import type { Api } from '../../api/schemas.ts';
import type { PaymentServices } from '../services.ts';
import { getSplit, listSplits } from './reading.ts';
import { remindOfSplit } from './reminding.ts';
import { KeptSplit, SplitAnswer, SplitPage, SplitPaging, SplitParams, SplitReminder } from './schemas.ts';

const tags = ['Transactions'];

export function addSplitRoutes(api: Api, { database }: PaymentServices): void {
  const { queries } = database;
  api.addSchema(KeptSplit);

  api.get(
    '/splits',
    {
      config: { permission: 'read' },
      schema: {
        tags,
        operationId: 'listSplits',
        summary: 'List the bills that you have split, the newest first',
        querystring: SplitPaging,
        response: { 200: SplitPage },
      },
    },
    (request) => listSplits(queries, actorOf(request).accountId, request.query),
  );

  api.get(
    '/splits/:id',
    {
      config: { permission: 'read' },
      schema: {
        tags,
        operationId: 'getSplit',
        summary: 'Read a split of yours, with who has paid',
        params: SplitParams,
        response: { 200: SplitAnswer },
      },
    },
    async (request) => ({ split: await getSplit(queries, actorOf(request).accountId, request.params.id) }),
  );

  api.post(
    '/splits/:id/remind',
    {
      config: { permission: 'request' },
      schema: {
        tags,
        operationId: 'remindOfSplit',
        summary: 'Remind those who have not answered a split, each at most once a day',
        params: SplitParams,
        response: { 200: SplitReminder },
      },
    },
    (request) => remindOfSplit(database, actorOf(request), request.params.id),
  );
}
