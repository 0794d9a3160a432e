import {
  type AddingCaller,
  addPasskey,
  beginAddingPasskey,
  listPasskeys,
  removePasskey,
  renamePasskey,
} from '../../passkeys/passkeys.ts';
import { CreationOptions } from '../../schemas/ceremonies.ts';
import {
  NewPasskey,
  PasskeyAnswer,
  PasskeyList,
  PasskeyName,
  PasskeyParams,
  PasskeyWish,
} from '../../schemas/passkeys.ts';
import { Ended } from '../../schemas/sessions.ts';
import { knownCallerOf } from '../access.ts';
import { type Route, type RouteRequest, route } from '../route.ts';

const tags = ['Passkeys'];
const adding = { access: 'recentlyVerified', allowsRecovery: true } as const;

function addingCallerOf(request: RouteRequest): AddingCaller {
  const { recovery } = request;
  return {
    ...knownCallerOf(request),
    isRecovering: recovery !== undefined,
    isSharedComputer: recovery?.sharedUntil !== undefined,
  };
}

export const PASSKEY_ROUTES: Route[] = [
  route({
    method: 'GET',
    url: '/me/passkeys',
    schema: {
      tags,
      operationId: 'listPasskeys',
      summary: 'List your passkeys, the oldest first',
      response: { 200: PasskeyList },
    },
    handle: (accounts, request) => listPasskeys(accounts, knownCallerOf(request)),
  }),

  route({
    method: 'POST',
    url: '/me/passkeys/challenge',
    config: adding,
    schema: {
      tags,
      operationId: 'beginAddingPasskey',
      summary: 'Get the options for creating another passkey',
      body: PasskeyWish,
      response: { 200: CreationOptions },
    },
    handle: (accounts, request) =>
      beginAddingPasskey(accounts, addingCallerOf(request), request.body.attachment),
  }),

  route({
    method: 'POST',
    url: '/me/passkeys',
    config: adding,
    schema: {
      tags,
      operationId: 'addPasskey',
      summary: 'Add a passkey. After a recovery code, this also signs you in and ends all other sign-ins',
      body: NewPasskey,
      response: { 200: PasskeyAnswer },
    },
    async handle(accounts, request, reply) {
      const caller = { ...addingCallerOf(request), exchange: { request, reply } };
      const { passkey, token } = await addPasskey(accounts, caller, request.body);
      if (token !== undefined) accounts.cookies.session.write(reply, token, accounts.settings.sessionSeconds);
      return { passkey };
    },
  }),

  route({
    method: 'PATCH',
    url: '/me/passkeys/:id',
    schema: {
      tags,
      operationId: 'renamePasskey',
      summary: 'Rename a passkey',
      params: PasskeyParams,
      body: PasskeyName,
      response: { 200: PasskeyAnswer },
    },
    handle: async (accounts, request) => ({
      passkey: await renamePasskey(accounts, knownCallerOf(request), request.params.id, request.body.name),
    }),
  }),

  route({
    method: 'DELETE',
    url: '/me/passkeys/:id',
    config: { access: 'recentlyVerified' },
    schema: {
      tags,
      operationId: 'removePasskey',
      summary: 'Remove a passkey, but never the last, and end the sign-ins made with it',
      params: PasskeyParams,
      response: { 200: Ended },
    },
    async handle(accounts, request, reply) {
      const { signedOut } = await removePasskey(accounts, knownCallerOf(request), request.params.id);
      if (signedOut) accounts.cookies.session.clear(reply);
      return { ok: true, signedOut } as const;
    },
  }),
];
