import { ApiError, TooManyTries } from '../../api/errors.ts';
import { DAY_SECONDS, nowSeconds } from '../../base/time.ts';
import type { Accounts } from '../accounts.ts';
import { reportAction } from '../ceremonies/study-hooks.ts';
import type { RecoveryInput, RecoveryStatus } from '../schemas/recovery.ts';
import { keyedHash } from '../secrets.ts';
import { logEvent, logOperatorEvent } from '../security-log.ts';
import { type Caller, changeAccount, type KnownCaller } from '../sessions/callers.ts';
import { endRecoveries, startSession } from '../sessions/sessions.ts';
import { asSharedToken } from '../sessions/shared.ts';
import type { UserRecord } from '../store/records.ts';
import type { AccountStore, Records } from '../store/store.ts';
import { lockByName } from '../users/named-users.ts';
import { accountSuspended } from '../users/suspension.ts';
import { readUsername, usernameKey } from '../users/usernames.ts';
import { hashCode, newCode } from './codes.ts';

const CODES_PER_SET = 10;
const CODE_GROUPS = 6;
export const OPERATOR_CODE_SECONDS = 3 * DAY_SECONDS;
const MAX_WRONG_GUESSES = 5;
const GUESS_WINDOW_SECONDS = 15 * 60;

export async function readRecoveryStatus(records: Records, userId: number): Promise<RecoveryStatus> {
  const own = (await records.find('recoveryCodes', { userId })).filter(({ expiresAt }) => expiresAt === null);
  return { remaining: own.length, dateCreated: own[0]?.createdAt ?? null };
}

/** Makes a new set of codes. All earlier codes stop working, and any recovery that is under way ends. */
export function replaceRecoveryCodes(accounts: Accounts, caller: KnownCaller): Promise<string[]> {
  const { store } = accounts;
  return changeAccount(store, caller, async (records, user) => {
    await records.delete('recoveryCodes', { userId: user.id });
    await endRecoveries(store, records, user.id);
    const codes: string[] = [];
    while (codes.length < CODES_PER_SET) codes.push(await addCode(records, user, null));
    await logEvent(records, 'recovery_codes_created', caller);
    await reportAction(accounts, records, user, 'save_codes');
    return codes;
  });
}

interface OperatorCode {
  username: string;
  code: string;
  expiresAt: number;
}

/** Resolves to `undefined` if there is no such user. */
export function issueRecoveryCode(
  store: AccountStore,
  typedUsername: string,
): Promise<OperatorCode | undefined> {
  return store.transaction(async (transaction) => {
    const user = await lockByName(transaction, typedUsername);
    return user && replaceOperatorCode(store, transaction, user);
  });
}

/**
 * Issues a code on the operator's behalf. It replaces any earlier code from the operator, ends a recovery that is under
 * way, and resets the count of wrong guesses. The person's own codes keep working. Call it with the user's lock.
 */
export async function replaceOperatorCode(
  store: Pick<AccountStore, 'keepsEndedSessions'>,
  records: Records,
  user: UserRecord,
): Promise<OperatorCode> {
  await withdrawOperatorCode(store, records, user.id);
  await records.delete('recoveryGuesses', { usernameKey: user.usernameKey });
  const expiresAt = nowSeconds() + OPERATOR_CODE_SECONDS;
  const code = await addCode(records, user, expiresAt);
  await logOperatorEvent(records, 'recovery_code_issued', user.id);
  return { username: user.username, code, expiresAt };
}

/** It also ends a recovery that is under way. Call it with the user's lock. */
export async function withdrawOperatorCode(
  store: Pick<AccountStore, 'keepsEndedSessions'>,
  records: Records,
  userId: number,
): Promise<void> {
  await records.delete('recoveryCodes', { userId, expiresAt: { above: 0 } });
  await endRecoveries(store, records, userId);
}

/** Spends a code, and returns the token of a sign-in that can only add a passkey. */
export async function recover(
  accounts: Accounts,
  caller: Caller,
  input: RecoveryInput,
): Promise<{ username: string; token: string }> {
  const key = usernameKey(readUsername(input.username, accounts.settings));
  // An unknown username gets the same answers as a known one, including the limit on wrong guesses.
  const recovery = await accounts.store.transaction(async (transaction) => {
    const user = await lockByName(transaction, key);
    await checkGuessesLeft(transaction, key);
    const repeatable = user && repeatableToken(accounts, user, input);
    const resumed = repeatable && (await resume(accounts, transaction, repeatable, input.shared));
    if (resumed) return { username: user.username, token: resumed };
    const facts = { userId: user?.id ?? null, sessionId: null };
    const codeId = user && (await findCodeId(transaction, user, input.code));
    const isRightButSuspended = codeId && user?.suspendedAt;
    if (
      user &&
      codeId &&
      !isRightButSuspended &&
      (await transaction.delete('recoveryCodes', { id: codeId })) > 0
    ) {
      const { sessionId, token } = await startSession(
        accounts,
        transaction,
        { ...caller, isSharedComputer: input.shared },
        user,
        null,
        repeatable,
      );
      await logEvent(transaction, 'recovery_code_used', caller, { ...facts, sessionId });
      return { username: user.username, token };
    }
    if (!isRightButSuspended)
      await transaction.insert('recoveryGuesses', {
        usernameKey: key,
        expiresAt: nowSeconds() + GUESS_WINDOW_SECONDS,
      });
    const refusal = isRightButSuspended ? accountSuspended() : wrongCode();
    await logEvent(transaction, 'recovery_code_used', caller, {
      ...facts,
      outcome: 'failure',
      reason: refusal.code,
    });
    return refusal;
  });
  if (recovery instanceof ApiError) throw recovery;
  return recovery;
}

/** The token follows from the code and the retry key, so a retry can be given it again, though only its hash is stored. */
function repeatableToken(
  { secret }: Accounts,
  { handle }: UserRecord,
  { code, retryKey }: RecoveryInput,
): string | undefined {
  return retryKey && keyedHash(secret, 'recovery', `${hashCode(code, handle)}:${retryKey}`);
}

/** The token of this recovery, if it is under way. A retry can make it a shared one, and never the reverse. */
async function resume(
  { secret }: Accounts,
  records: Records,
  repeatable: string,
  isShared = false,
): Promise<string | undefined> {
  const sharedToken = asSharedToken(repeatable);
  const sharedHash = keyedHash(secret, 'session', sharedToken);
  const [session] = await records.find('sessions', {
    tokenHash: { oneOf: [keyedHash(secret, 'session', repeatable), sharedHash] },
    expiresAt: { above: nowSeconds() },
  });
  if (!session) return undefined;
  if (!isShared && session.tokenHash !== sharedHash) return repeatable;
  await records.update('sessions', { id: session.id }, { tokenHash: sharedHash, shared: true });
  return sharedToken;
}

const wrongCode = (): ApiError =>
  new ApiError(401, 'invalid_recovery_code', 'The username or the code is wrong, or the code has been used.');

async function addCode(
  records: Records,
  { id, handle }: UserRecord,
  expiresAt: number | null,
): Promise<string> {
  const code = newCode(CODE_GROUPS);
  await records.insert('recoveryCodes', {
    userId: id,
    codeHash: hashCode(code, handle),
    createdAt: nowSeconds(),
    expiresAt,
  });
  return code;
}

async function findCodeId(
  records: Records,
  { id: userId, handle }: UserRecord,
  typed: string,
): Promise<number | undefined> {
  const [code] = await records.find('recoveryCodes', { userId, codeHash: hashCode(typed, handle) });
  return code && (code.expiresAt === null || code.expiresAt > nowSeconds()) ? code.id : undefined;
}

async function checkGuessesLeft(records: Records, key: string): Promise<void> {
  const now = nowSeconds();
  const page = { newestFirst: true, skip: MAX_WRONG_GUESSES - 1, limit: 1 };
  const [oldest] = await records.find(
    'recoveryGuesses',
    { usernameKey: key, expiresAt: { above: now } },
    page,
  );
  if (!oldest) return;
  const seconds = oldest.expiresAt - now;
  const minutes = Math.ceil(seconds / 60);
  const message = `Too many wrong codes were tried for this account. Try again in ${minutes} minute${minutes === 1 ? '' : 's'}.`;
  throw new TooManyTries('too_many_guesses', message, seconds);
}
