import { callerOf } from '../../accounts/http/access.ts';
import { type Api, OK, Ok } from '../../api/schemas.ts';
import { getParticipantOf } from '../joining/clients.ts';
import type { StudyServices } from '../services.ts';
import { recordPrompts } from './prompts.ts';
import { PromptEvents } from './schemas.ts';

export function addRecordingRoutes(api: Api, { database, accounts }: StudyServices): void {
  api.post(
    '/study/events',
    {
      config: {
        access: 'open',
        permission: 'read',
        ignoresActingAs: true,
        isBackground: true,
        addressAllowance: 'prompts',
      },
      schema: {
        tags: ['Studies'],
        operationId: 'reportPrompts',
        summary: "Report how a participant's passkey prompts have ended",
        body: PromptEvents,
        response: { 200: Ok },
      },
    },
    async (request) => {
      const { id } = await getParticipantOf(database.queries, accounts, request);
      await recordPrompts(database, id, callerOf(request).device, request.body.events);
      return OK;
    },
  );
}
