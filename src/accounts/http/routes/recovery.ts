import { readRecoveryStatus, recover, replaceRecoveryCodes } from '../../recovery/recovery.ts';
import { Recovering, RecoveryCodes, RecoveryInput, RecoveryStatus } from '../../schemas/recovery.ts';
import { callerOf, knownCallerOf, signInOf } from '../access.ts';
import { type Route, route } from '../route.ts';

const tags = ['Recovery'];

export const RECOVERY_ROUTES: Route[] = [
  route({
    method: 'GET',
    url: '/me/recovery-codes',
    schema: {
      tags,
      operationId: 'getRecoveryStatus',
      summary: 'Count your unused recovery codes',
      response: { 200: RecoveryStatus },
    },
    handle: (accounts, request) => readRecoveryStatus(accounts.store, signInOf(request).userId),
  }),

  route({
    method: 'POST',
    url: '/me/recovery-codes',
    config: { access: 'recentlyVerified' },
    schema: {
      tags,
      operationId: 'createRecoveryCodes',
      summary: 'Make ten recovery codes, in place of all earlier ones',
      response: { 200: RecoveryCodes },
    },
    handle: async (accounts, request) => ({
      codes: await replaceRecoveryCodes(accounts, knownCallerOf(request)),
    }),
  }),

  route({
    method: 'POST',
    url: '/recover',
    config: { access: 'open', isCeremony: true, isBackground: true },
    schema: {
      tags,
      operationId: 'recover',
      summary: 'Spend a recovery code, for a cookie that can add a passkey within 15 minutes',
      body: RecoveryInput,
      response: { 200: Recovering },
    },
    async handle(accounts, request, reply) {
      const { username, token } = await recover(accounts, callerOf(request), request.body);
      accounts.cookies.session.write(reply, token);
      return { ok: true, username } as const;
    },
  }),
];
