import { wantsErrorParams } from '../../../api/error-replies.ts';
import { OK, Ok } from '../../../api/schemas.ts';
import type { Accounts } from '../../accounts.ts';
import { onSharedComputer } from '../../ceremonies/challenges.ts';
import { beginSignIn, finishSignUpOrIn } from '../../ceremonies/sign-in.ts';
import { beginSignUp, checkSignUp } from '../../ceremonies/sign-up.ts';
import {
  CreationOptions,
  CredentialResponse,
  RequestOptions,
  SignedIn,
  SignInInput,
  SignUpInput,
  SignUpVerdict,
} from '../../schemas/ceremonies.ts';
import { SignedOut } from '../../schemas/sessions.ts';
import { newToken } from '../../secrets.ts';
import type { Caller } from '../../sessions/callers.ts';
import { signOut } from '../../sessions/sessions.ts';
import { callerOf, knownCallerOf, signedOutReasonOf, signInOf } from '../access.ts';
import { type Route, type RouteReply, type RouteRequest, route } from '../route.ts';

const tags = ['Sign-up and sign-in'];
const config = { access: 'open', isCeremony: true, isBackground: true } as const;

/** Gives the holder of the challenge that the request asks for. */
function rememberClient(
  { cookies }: Accounts,
  request: RouteRequest<{ shared?: boolean }>,
  reply: RouteReply,
): string {
  const client = cookies.client.read(request) ?? newToken();
  cookies.client.write(reply, client);
  return request.body.shared ? onSharedComputer(client) : client;
}

const visitorOf = (request: RouteRequest, reply: RouteReply): Caller => ({
  ...callerOf(request),
  exchange: { request, reply },
});

export const SIGN_IN_ROUTES: Route[] = [
  route({
    method: 'POST',
    url: '/signup/public-key/check',
    config: { access: 'open', isSentWhileTyping: true, isBackground: true },
    schema: {
      tags,
      operationId: 'checkSignUp',
      summary: 'Ask whether a username is free, while someone types it',
      body: SignUpInput,
      response: { 200: SignUpVerdict },
    },
    handle: (accounts, request, reply) =>
      checkSignUp(accounts, visitorOf(request, reply), request.body, wantsErrorParams(request.headers)),
  }),

  route({
    method: 'POST',
    url: '/signup/public-key/challenge',
    config,
    schema: {
      tags,
      operationId: 'beginSignUp',
      summary: 'Get the options for creating a passkey and an account',
      body: SignUpInput,
      response: { 200: CreationOptions },
    },
    handle: (accounts, request, reply) =>
      beginSignUp(
        accounts,
        rememberClient(accounts, request, reply),
        visitorOf(request, reply),
        request.body,
      ),
  }),

  route({
    method: 'POST',
    url: '/login/public-key/challenge',
    config,
    schema: {
      tags,
      operationId: 'beginSignIn',
      summary: 'Get the options for signing in',
      body: SignInInput,
      response: { 200: RequestOptions },
    },
    handle: (accounts, request, reply) =>
      beginSignIn(
        accounts,
        rememberClient(accounts, request, reply),
        visitorOf(request, reply),
        request.body.username,
      ),
  }),

  route({
    method: 'POST',
    url: '/login/public-key',
    config,
    schema: {
      tags,
      operationId: 'finishCeremony',
      summary: 'Finish signing up or in, and get the sign-in cookie',
      body: CredentialResponse,
      response: { 200: SignedIn },
    },
    async handle(accounts, request, reply) {
      const client = accounts.cookies.client.read(request) ?? '';
      const { username, token } = await finishSignUpOrIn(
        accounts,
        client,
        visitorOf(request, reply),
        request.body,
      );
      accounts.cookies.session.write(reply, token, accounts.settings.sessionSeconds);
      return { ok: true, location: '/', username } as const;
    },
  }),

  route({
    method: 'POST',
    url: '/logout',
    config: { access: 'open', allowsRecovery: true, isBackground: true },
    schema: { tags, operationId: 'signOut', summary: 'End this sign-in', response: { 200: Ok } },
    async handle(accounts, request, reply) {
      if (request.signIn ?? request.recovery) await signOut(accounts, knownCallerOf(request));
      accounts.cookies.session.clear(reply);
      return OK;
    },
  }),

  route({
    method: 'GET',
    url: '/logout/reason',
    isReplaceable: true,
    config: { access: 'open', isBackground: true },
    schema: {
      tags,
      operationId: 'getSignedOutReason',
      summary: "Ask why your cookie's sign-in has ended",
      response: { 200: SignedOut },
    },
    handle: async (accounts, request) => ({ reason: await signedOutReasonOf(accounts, request) }),
  }),

  route({
    method: 'GET',
    url: '/checkAuthentication',
    // So that a recovery gets this route's 401, and not the 403 of the others.
    config: { access: 'signedIn', allowsRecovery: true, isBackground: true },
    schema: {
      tags,
      operationId: 'checkAuthentication',
      summary: '200 if signed in, else 401',
      response: { 200: Ok },
    },
    async handle(_accounts, request) {
      signInOf(request);
      return OK;
    },
  }),
];
