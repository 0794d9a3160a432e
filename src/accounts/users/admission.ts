// What an invite means to a sign-up: at its start, and again in its transaction.
import { ApiError } from '../../api/errors.ts';
import type { Accounts, LiveSettings } from '../accounts.ts';
import type { StoreTransaction } from '../store/store.ts';
import { getInviteId, useInvite } from './invites.ts';

/** Lets invites do more than admit. */
export interface InviteHooks {
  /** Whether this code admits someone for now, although it is no invite. */
  isPass(code: string): Promise<boolean>;
  isPassValid(transaction: StoreTransaction): Promise<boolean>;
  /** Whether this invite is used up even while sign-up is open. */
  countsWhileOpen(inviteId: number): Promise<boolean>;
  /** Whether an invite that is still open offers this lower-case username to its holder. */
  isReserved(usernameKey: string): Promise<boolean>;
  /** Takes the locks that must come before the invite's. */
  beforeUse(transaction: StoreTransaction): Promise<void>;
  /** Runs after `onSignUp`. */
  afterUse(transaction: StoreTransaction, inviteId: number, userId: number): Promise<void>;
}

/** Stands in a challenge for a pass. No invite has this id. */
const PASS = 0;

/** Gives what the challenge must remember as its `inviteId`. */
export async function checkAdmission(
  { store, inviteHooks }: Accounts,
  { signUp }: LiveSettings,
  code: unknown,
): Promise<number | null> {
  if (signUp !== 'invite') {
    const id = inviteHooks && (await getInviteId(store, code).catch(ignoreRefusal));
    return id && (await inviteHooks.countsWhileOpen(id)) ? id : null;
  }
  if (typeof code === 'string' && (await inviteHooks?.isPass(code))) return PASS;
  return getInviteId(store, code);
}

/** Gives the id of the invite that it has used, if any. */
export async function admit(
  { inviteHooks }: Accounts,
  { signUp }: LiveSettings,
  transaction: StoreTransaction,
  inviteId: number | null,
): Promise<number | null> {
  const isNeeded = signUp === 'invite';
  if (!isNeeded && (inviteId === null || !inviteHooks)) return null;
  await inviteHooks?.beforeUse(transaction);
  if (inviteId === PASS && (await inviteHooks?.isPassValid(transaction))) return null;
  const used = useInvite(transaction, inviteId).then(() => inviteId);
  return isNeeded ? used : used.catch(ignoreRefusal);
}

function ignoreRefusal(error: unknown): null {
  if (error instanceof ApiError && error.field === 'invite') return null;
  throw error;
}
