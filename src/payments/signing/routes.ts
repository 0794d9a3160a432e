import { signInOf } from '../../accounts/http/access.ts';
import { actorOf } from '../../actors/routes.ts';
import type { Api } from '../../api/schemas.ts';
import { refuseScheduleFor } from '../misread-fields.ts';
import { Receipt, SigningInput, SigningOptions, TransactionParams } from '../schemas.ts';
import type { PaymentServices } from '../services.ts';
import { beginSigning } from './passkey-signatures.ts';
import { getReceipt } from './receipts.ts';

const tags = ['Signed payments'];

export function addSigningRoutes(api: Api, services: PaymentServices): void {
  api.post(
    '/transactions/challenge',
    {
      config: {
        permission: 'pay',
        checkSentBody: refuseScheduleFor('/standing-orders/challenge'),
      },
      schema: {
        tags,
        operationId: 'beginSigning',
        summary: 'Get the statement of a payment or an approval, and the options for signing it',
        body: SigningInput,
        response: { 200: SigningOptions },
      },
    },
    (request) => beginSigning(services, actorOf(request), signInOf(request), request.body),
  );

  api.get(
    '/transactions/:id/receipt',
    {
      config: { permission: 'read' },
      schema: {
        tags,
        operationId: 'getReceipt',
        summary: 'Read the receipt of a signed transaction of yours',
        params: TransactionParams,
        response: { 200: Receipt },
      },
    },
    (request) => getReceipt(services.database.queries, actorOf(request).accountId, request.params.id),
  );
}
