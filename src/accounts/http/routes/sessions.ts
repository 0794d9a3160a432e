import { OK, Ok } from '../../../api/schemas.ts';
import { beginReauthentication, finishReauthentication } from '../../ceremonies/sign-in.ts';
import { CredentialResponse, RequestOptions } from '../../schemas/ceremonies.ts';
import { Ended, KeptAlive, SessionList, SessionParams } from '../../schemas/sessions.ts';
import { endSession, listSessions } from '../../sessions/sessions.ts';
import { isSharedToken } from '../../sessions/shared.ts';
import { knownCallerOf, sharedSecondsLeftOf } from '../access.ts';
import { type Route, route } from '../route.ts';

const tags = ['Sign-ins'];

export const SESSION_ROUTES: Route[] = [
  route({
    method: 'POST',
    url: '/me/reauthenticate/challenge',
    schema: {
      tags,
      operationId: 'beginReauthentication',
      summary: 'Get the options for a fresh check with one of your passkeys',
      response: { 200: RequestOptions },
    },
    handle: (accounts, request) => beginReauthentication(accounts, knownCallerOf(request)),
  }),

  route({
    method: 'POST',
    url: '/me/reauthenticate',
    schema: {
      tags,
      operationId: 'reauthenticate',
      summary: 'Finish the check. It counts for this sign-in, for 5 minutes',
      body: CredentialResponse,
      response: { 200: Ok },
    },
    async handle(accounts, request) {
      await finishReauthentication(accounts, knownCallerOf(request), request.body);
      return OK;
    },
  }),

  route({
    method: 'POST',
    url: '/me/keep-alive',
    isReplaceable: true,
    schema: {
      tags,
      operationId: 'keepAlive',
      summary: 'Say that someone is using a shared sign-in, and learn how long it lasts',
      response: { 200: KeptAlive },
    },
    async handle({ cookies }, request, reply) {
      const sharedSecondsLeft = sharedSecondsLeftOf(request);
      const token = cookies.session.read(request);
      // A sign-in that `sharedDevices` has made shared since it began still has a lasting cookie.
      if (sharedSecondsLeft !== undefined && token && !isSharedToken(token))
        cookies.session.writeUntilBrowserCloses(reply, token);
      return { sharedSecondsLeft };
    },
  }),

  route({
    method: 'GET',
    url: '/me/sessions',
    schema: {
      tags,
      operationId: 'listSessions',
      summary: 'List your sign-ins, the newest first',
      response: { 200: SessionList },
    },
    handle: async (accounts, request) => ({ sessions: await listSessions(accounts, knownCallerOf(request)) }),
  }),

  route({
    method: 'DELETE',
    url: '/me/sessions/:id',
    schema: {
      tags,
      operationId: 'endSession',
      summary: 'End one of your sign-ins',
      params: SessionParams,
      response: { 200: Ended },
    },
    async handle(accounts, request, reply) {
      const caller = knownCallerOf(request);
      await endSession(accounts, caller, request.params.id);
      const signedOut = request.params.id === caller.session.id;
      if (signedOut) accounts.cookies.session.clear(reply);
      return { ok: true, signedOut } as const;
    },
  }),
];
