// What follows a passkey's answer: its verdict, if it is a participant's, and the study cookie of its client.
// This has a transaction of its own, after the ceremony's, so that it can never make a ceremony fail.
import { setTimeout as sleep } from 'node:timers/promises';
import type { Accounts } from '../../accounts/accounts.ts';
import type { Answer } from '../../accounts/ceremonies/study-hooks.ts';
import { factsOf } from '../../accounts/security-log.ts';
import type { Database } from '../../database/database.ts';
import type { Queries } from '../../database/dialect.ts';
import { reasonOf } from '../../database/errors.ts';
import {
  addClient,
  clearStudyCookie,
  findByToken,
  readStudyCookie,
  setStudyCookie,
} from '../joining/clients.ts';
import { findParticipant, lockParticipant, type ParticipantRow } from '../participants.ts';
import { CEREMONIES } from '../terms.ts';
import { forgetPrompt } from './prompts.ts';
import { recordVerdict } from './verdicts.ts';

/** After this, the ceremony is answered while the recording goes on. */
const PATIENCE_MS = 1000;

export async function followAnswer(database: Database, accounts: Accounts, answer: Answer): Promise<void> {
  const { caller, owner, newSignIn } = answer;
  const { exchange } = caller;
  const token = exchange && readStudyCookie(accounts, exchange.request);
  const mayConcernAStudy = token !== undefined || owner?.inStudy || sessionOf(answer)?.inStudy;
  if (!mayConcernAStudy || !CEREMONIES.some((ceremony) => ceremony === answer.type)) return;

  // Only a genuine answer may depend on who owns its passkey, or the cookie would tell a forger who takes part.
  const endsCookie = newSignIn
    ? newSignIn.isShared || !owner?.inStudy
    : needsOtherOptions(answer) && !answer.isGenuine;
  if (exchange && token !== undefined && endsCookie) clearStudyCookie(accounts, exchange.reply);
  const recording = record(database, accounts, answer, token).catch((error: unknown) =>
    (caller.log ?? accounts.log).warn(
      { reason: reasonOf(error) },
      "could not record a participant's ceremony",
    ),
  );
  await Promise.race([recording, sleep(PATIENCE_MS, undefined, { ref: false })]);
}

/** A sign-in's own ceremony leaves the caller's earlier sign-in out, but its request has that. */
const sessionOf = ({ caller: { session, exchange } }: Answer) =>
  session ?? exchange?.request.signIn ?? exchange?.request.recovery;

/**
 * The options of a sign-in follow the cookie, and its verification follows the passkey's owner. If they ask for too little,
 * every further try would fail too, unless the cookie changes.
 */
const needsOtherOptions = ({ type, refusal }: Answer): boolean =>
  type === 'sign_in' && refusal === 'user_not_verified';

async function record(
  database: Database,
  accounts: Accounts,
  given: Answer,
  token: string | undefined,
): Promise<void> {
  const answer = await withNamedPasskey(accounts, given);
  const { newSignIn, caller, envelope } = answer;
  const byCookie = await findByToken(database.queries, token);
  const participant = await whoseAnswer(database.queries, answer, byCookie);
  if (newSignIn && byCookie && byCookie.id !== participant?.id)
    await forgetPrompt(database, byCookie.id, envelope.clientData.challenge);
  if (!participant) return;

  const getsCookie = newSignIn
    ? !newSignIn.isShared
    : needsOtherOptions(answer) && byCookie?.id !== participant.id;
  const newToken = await database.sharingACommit(async (transaction) => {
    if (!(await lockParticipant(transaction.queries, { id: participant.id }))) return undefined;
    await recordVerdict(transaction, participant.id, answer, accounts.metadata);
    if (!getsCookie) return undefined;
    return byCookie?.id === participant.id ? token : addClient(transaction, participant.id);
  });
  // Until someone is signed in, nobody knows whether the computer is shared.
  if (newToken && caller.exchange) setStudyCookie(accounts, caller.exchange.reply, newToken, !newSignIn);
}

/** An answer to an expired challenge is refused before its passkey is looked up, and that may be someone else's. */
async function withNamedPasskey({ store, metadata }: Accounts, answer: Answer): Promise<Answer> {
  const { credentialId, clientData } = answer.envelope;
  if (answer.owner || credentialId === undefined || clientData.type === 'webauthn.create') return answer;
  const [passkey] = await store.find('passkeys', { credentialId });
  if (!passkey) return answer;
  const [owner] = await store.find('users', { id: passkey.userId });
  const facts = { ...factsOf(passkey, metadata), ...answer.facts };
  return { ...answer, owner, facts };
}

async function whoseAnswer(
  queries: Queries,
  answer: Answer,
  byCookie: ParticipantRow | undefined,
): Promise<ParticipantRow | undefined> {
  const { type, owner, isGenuine, newSignIn } = answer;
  if (owner && !owner.inStudy) return undefined;
  if (owner && (newSignIn || (type === 'sign_in' && isGenuine)))
    return findParticipant(queries, { user_id: owner.id });
  if (type === 'sign_up') return byCookie?.user_id === null ? byCookie : undefined;
  // Anyone can name a participant's passkey in a forged answer, so the rest counts only from their own client.
  const session = sessionOf(answer);
  const asker = session ? await findParticipant(queries, { user_id: session.userId }) : byCookie;
  return !owner || owner.id === asker?.user_id ? asker : undefined;
}
