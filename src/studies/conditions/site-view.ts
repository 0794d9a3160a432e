import type { Accounts } from '../../accounts/accounts.ts';
import type { RouteRequest } from '../../accounts/http/route.ts';
import type { Queries } from '../../database/dialect.ts';
import { findParticipantOf, readStudyCookie } from '../joining/clients.ts';
import type { JoinedStudy } from '../joining/schemas.ts';
import { readArmSettings } from './arms.ts';

/** Needs no query. Only a caller who passes this can be a participant. */
export function mayTakePart(accounts: Accounts, request: RouteRequest): boolean {
  const session = request.signIn ?? request.recovery;
  return session ? session.inStudy === true : readStudyCookie(accounts, request) !== undefined;
}

/** What `/site` tells a participant. */
export async function findJoinedStudy(
  queries: Queries,
  accounts: Accounts,
  request: RouteRequest,
): Promise<JoinedStudy | undefined> {
  const participant = await findParticipantOf(queries, accounts, request);
  if (!participant) return undefined;
  const { pseudonym, arm_id, user_id } = participant;
  return {
    participant: pseudonym,
    settings: await readArmSettings(queries, arm_id),
    hasAccount: user_id !== null,
  };
}
