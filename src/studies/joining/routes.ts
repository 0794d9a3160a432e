import type { FastifyRequest } from 'fastify';
import { checkExpectedUser } from '../../accounts/http/access.ts';
import { actorOf } from '../../actors/routes.ts';
import type { Api } from '../../api/schemas.ts';
import type { StudyServices } from '../services.ts';
import { clearStudyCookie, getParticipantOf, readStudyCookie, setStudyCookie } from './clients.ts';
import { withdraw } from './erasing.ts';
import { JoiningLine, readConsent, type Visitor } from './joining.ts';
import { describeParticipation } from './participation.ts';
import {
  ConsentQuery,
  JoinedStudy,
  Participation,
  StudyConsent,
  StudyJoining,
  Withdrawal,
} from './schemas.ts';

const tags = ['Studies'];
const config = {
  permission: 'read',
  access: 'open',
  ignoresActingAs: true,
  addressAllowance: 'joining',
} as const;

export function addJoiningRoutes(api: Api, { database, accounts, siteSettings }: StudyServices): void {
  const { queries } = database;
  const line = new JoiningLine(database);
  api.addHook('onClose', () => line.idle());
  const visitorOf = (request: FastifyRequest): Visitor => ({
    userId: request.signIn?.userId,
    token: readStudyCookie(accounts, request),
  });

  api.get(
    '/study/consent',
    {
      config,
      schema: {
        tags,
        operationId: 'getStudyConsent',
        summary: 'Read what a study asks people to agree to. It records nothing',
        querystring: ConsentQuery,
        response: { 200: StudyConsent },
      },
    },
    async (request) => {
      const { signUp } = await siteSettings.read();
      return readConsent(queries, request.query.code, visitorOf(request), signUp === 'closed');
    },
  );

  api.post(
    '/study/join',
    {
      config,
      schema: {
        tags,
        operationId: 'joinStudy',
        summary:
          "Consent, and get an arm. This client's next sign-up needs no invite, and is bound to that arm",
        body: StudyJoining,
        response: { 200: JoinedStudy },
      },
    },
    async (request, reply) => {
      const { signUp, sharedDevices } = await siteSettings.read();
      const { answer, token } = await line.join(request.body, visitorOf(request), signUp === 'closed');
      setStudyCookie(accounts, reply, token, sharedDevices || request.signIn?.sharedUntil !== undefined);
      return answer;
    },
  );

  api.get(
    '/study/participant',
    {
      config,
      schema: {
        tags,
        operationId: 'getParticipation',
        summary: 'Read your consent, your tasks and, at the end, your completion code',
        response: { 200: Participation },
      },
    },
    async (request) =>
      describeParticipation(
        queries,
        await getParticipantOf(queries, accounts, request),
        request.signIn !== undefined,
      ),
  );

  api.delete(
    '/study/participant',
    {
      config,
      schema: {
        tags,
        operationId: 'withdrawFromStudy',
        summary:
          'Withdraw, and erase what the study holds of you. Once you have an account, it needs your sign-in',
        response: { 200: Withdrawal },
      },
    },
    async (request, reply) => {
      if (request.signIn) checkExpectedUser(request, request.signIn.userId);
      const { id } = await getParticipantOf(queries, accounts, request);
      const answer = await withdraw(database, id, request.signIn && actorOf(request));
      clearStudyCookie(accounts, reply);
      return answer;
    },
  );
}
