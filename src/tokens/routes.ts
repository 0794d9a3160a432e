import type { Accounts } from '../accounts/accounts.ts';
import { knownCallerOf } from '../accounts/http/access.ts';
import { actorOf } from '../actors/routes.ts';
import { storedSizeOf, type WriteBudget } from '../actors/write-budget.ts';
import { type Api, OK, Ok } from '../api/schemas.ts';
import type { Database } from '../database/database.ts';
import { createToken, revokeToken } from './managing.ts';
import { listTokens } from './reading.ts';
import { CreatedToken, NewToken, TokenPage, TokenPaging, TokenParams } from './schemas.ts';

const tags = ['Tokens'];
// No scope gives `manage`, so no token reaches these routes.
const config = { permission: 'manage' } as const;

interface TokenServices {
  database: Database;
  accounts: Accounts;
  writeBudget: WriteBudget;
}

export function addTokenRoutes(api: Api, { database, accounts, writeBudget }: TokenServices): void {
  api.post(
    '/me/tokens',
    {
      config: { ...config, access: 'recentlyVerified' },
      schema: {
        tags,
        operationId: 'createToken',
        summary: 'Make a token, with which a program can act for you',
        body: NewToken,
        response: { 200: CreatedToken },
      },
    },
    (request) =>
      // The name is stored in the token's row, and twice in the security log.
      writeBudget.spend(actorOf(request), 3 * storedSizeOf(request.body.name), () =>
        createToken(database, accounts.secret, knownCallerOf(request), request.body),
      ),
  );

  api.get(
    '/me/tokens',
    {
      config,
      schema: {
        tags,
        operationId: 'listTokens',
        summary: 'List your tokens, the newest first',
        querystring: TokenPaging,
        response: { 200: TokenPage },
      },
    },
    (request) => listTokens(database.queries, actorOf(request).accountId, request.query),
  );

  api.delete(
    '/me/tokens/:id',
    {
      config,
      schema: {
        tags,
        operationId: 'revokeToken',
        summary: 'Revoke a token. It holds at once',
        params: TokenParams,
        response: { 200: Ok },
      },
    },
    async (request) => {
      await revokeToken(database, knownCallerOf(request), request.params.id);
      return OK;
    },
  );
}
