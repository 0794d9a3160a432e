import type { FastifyReply, FastifyRequest } from 'fastify';
import { type Api, Ok } from '../api/schemas.ts';
import type { Accounts } from './accounts.ts';
import type { AccountCookies } from './cookies.ts';
import {
  CreationOptions,
  CredentialResponse,
  RequestOptions,
  SignedIn,
  SignInInput,
  SignUpInput,
} from './schemas.ts';
import { newToken } from './secrets.ts';

const tags = ['Sign-up and sign-in'];
const config = { access: 'open', isCeremony: true } as const;

export function addAccountRoutes(api: Api, accounts: Accounts, cookies: AccountCookies): void {
  function rememberClient(request: FastifyRequest, reply: FastifyReply): string {
    const client = cookies.client.read(request) ?? newToken();
    cookies.client.write(reply, client);
    return client;
  }

  api.post(
    '/signup/public-key/challenge',
    {
      config,
      schema: {
        tags,
        operationId: 'beginSignUp',
        summary: 'Get the options for creating a passkey and an account',
        body: SignUpInput,
        response: { 200: CreationOptions },
      },
    },
    (request, reply) => accounts.beginSignUp(rememberClient(request, reply), request.body),
  );

  api.post(
    '/login/public-key/challenge',
    {
      config,
      schema: {
        tags,
        operationId: 'beginSignIn',
        summary: 'Get the options for signing in',
        body: SignInInput,
        response: { 200: RequestOptions },
      },
    },
    (request, reply) => accounts.beginSignIn(rememberClient(request, reply), request.body.username),
  );

  api.post(
    '/login/public-key',
    {
      config,
      schema: {
        tags,
        operationId: 'finishCeremony',
        summary: 'Finish signing up or in, and get the sign-in cookie',
        body: CredentialResponse,
        response: { 200: SignedIn },
      },
    },
    async (request, reply) => {
      const client = cookies.client.read(request) ?? '';
      const { username, token } = await accounts.finish(client, request.body, request.signIn);
      cookies.session.write(reply, token);
      return { ok: true, location: '/', username } as const;
    },
  );

  api.post(
    '/logout',
    {
      config: { access: 'open' },
      schema: { tags, operationId: 'signOut', summary: 'End this sign-in', response: { 200: Ok } },
    },
    async (request, reply) => {
      if (request.signIn) await accounts.signOut(request.signIn);
      cookies.session.clear(reply);
      return { ok: true } as const;
    },
  );

  api.get(
    '/checkAuthentication',
    {
      schema: {
        tags,
        operationId: 'checkAuthentication',
        summary: '200 if signed in, else 401',
        response: { 200: Ok },
      },
    },
    async () => ({ ok: true }) as const,
  );
}
