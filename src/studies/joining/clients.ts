// Which participant a request comes from. A sign-in says so, and a signed-out client is known by its study cookie.
import { createHash } from 'node:crypto';
import type { Accounts } from '../../accounts/accounts.ts';
import { TokenCookie } from '../../accounts/http/cookies.ts';
import type { RouteReply, RouteRequest } from '../../accounts/http/route.ts';
import { newToken } from '../../accounts/secrets.ts';
import { isHttps } from '../../accounts/settings.ts';
import { ApiError } from '../../api/errors.ts';
import type { Queries } from '../../database/dialect.ts';
import type { DatabaseTransaction } from '../../database/transaction.ts';
import { findParticipant, type ParticipantRow } from '../participants.ts';
import { STUDY_LIMITS } from '../terms.ts';

const cookieOf = ({ settings }: Accounts) => new TokenCookie('tessera_study', isHttps(settings));
export const hashToken = (token: string): Buffer => createHash('sha256').update(token).digest();

export const notParticipant = (): ApiError =>
  new ApiError(403, 'not_participant', 'You are not taking part in a study.');

export const readStudyCookie = (accounts: Accounts, request: RouteRequest): string | undefined =>
  cookieOf(accounts).read(request);

/** @param isSharedComputer The cookie then ends with the browser. */
export function setStudyCookie(
  accounts: Accounts,
  reply: RouteReply,
  token: string,
  isSharedComputer = false,
): void {
  if (isSharedComputer) cookieOf(accounts).writeUntilBrowserCloses(reply, token);
  else cookieOf(accounts).write(reply, token, STUDY_LIMITS.delaySeconds);
}

export const clearStudyCookie = (accounts: Accounts, reply: RouteReply): void =>
  cookieOf(accounts).clear(reply);

/** A client that has joined several studies is known as the participant of the last, unless a study is named. */
export async function findByToken(
  queries: Queries,
  token: string | undefined,
  studyId?: number,
): Promise<ParticipantRow | undefined> {
  if (token === undefined) return undefined;
  return queries
    .selectFrom('study_clients')
    .innerJoin('study_participants', 'study_participants.id', 'participant_id')
    .selectAll('study_participants')
    .where('token_hash', '=', hashToken(token))
    .$if(studyId !== undefined, (clients) => clients.where('study_id', '=', Number(studyId)))
    .orderBy('study_clients.id', 'desc')
    .limit(1)
    .executeTakeFirst();
}

/** A sign-in or a recovery wins over the cookie. A caller with neither and no cookie costs no query. */
export function findParticipantOf(
  queries: Queries,
  accounts: Accounts,
  request: RouteRequest,
): Promise<ParticipantRow | undefined> {
  const session = request.signIn ?? request.recovery;
  if (session) return findParticipant(queries, { user_id: session.userId });
  return findByToken(queries, readStudyCookie(accounts, request));
}

export async function getParticipantOf(
  queries: Queries,
  accounts: Accounts,
  request: RouteRequest,
): Promise<ParticipantRow> {
  const participant = await findParticipantOf(queries, accounts, request);
  if (!participant) throw notParticipant();
  return participant;
}

/** Call it with the participant's lock. Gives the token for `setStudyCookie`. Beyond the limit, the oldest client is forgotten. */
export async function addClient(
  { queries, insertRows }: DatabaseTransaction,
  participantId: number,
  token = newToken(),
): Promise<string> {
  const token_hash = hashToken(token);
  const known = await queries
    .selectFrom('study_clients')
    .select(['id', 'token_hash'])
    .where('participant_id', '=', participantId)
    .orderBy('id', 'desc')
    .execute();
  const outdatedIds = known
    .filter((client, place) => client.token_hash.equals(token_hash) || place >= STUDY_LIMITS.clients - 1)
    .map(({ id }) => id);
  if (outdatedIds.length > 0)
    await queries.deleteFrom('study_clients').where('id', 'in', outdatedIds).execute();
  await insertRows('study_clients', [{ token_hash, participant_id: participantId }]);
  return token;
}
