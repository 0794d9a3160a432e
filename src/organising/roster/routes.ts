import { actorOf } from '../../actors/routes.ts';
import { sendError } from '../../api/error-replies.ts';
import type { Api } from '../../api/schemas.ts';
import { issuerOf } from '../invites/codes.ts';
import type { OrganisingServices } from '../services.ts';
import { RosterImporter } from './importing.ts';
import { MAX_ROSTER_BYTES, tooManyBytes } from './limits.ts';
import { RosterAnswer, RosterInput } from './schemas.ts';

// Base64 takes a third more, and may have line breaks.
const MAX_BODY_BYTES = 1.5 * MAX_ROSTER_BYTES;

export function addRosterRoutes(api: Api, { database, accounts }: OrganisingServices): void {
  const importer = new RosterImporter(database, issuerOf(accounts));
  api.post(
    '/admin/roster',
    {
      config: { permission: 'organise', isCostly: true },
      bodyLimit: MAX_BODY_BYTES,
      errorHandler: (error, request, reply) =>
        sendError(error.statusCode === 413 ? tooManyBytes() : error, request, reply),
      schema: {
        tags: ['Console: invites'],
        operationId: 'importRoster',
        summary:
          'Give each person on a list a card: an invite with their name. A second import doubles nobody',
        body: RosterInput,
        response: { 200: RosterAnswer },
      },
    },
    (request) => importer.run(actorOf(request), request.body),
  );
}
