// Where a study meets the accounts: its participants' ceremonies have settings of their own, and are recorded.
// A participant's user and sign-ins are marked `inStudy`. Those records are read anyway, so nobody else costs a lookup.
import type { Envelope } from '../../webauthn/response.ts';
import type { Accounts } from '../accounts.ts';
import type { RouteReply, RouteRequest } from '../http/route.ts';
import type { EventType } from '../schemas/events.ts';
import type { EventFacts } from '../security-log.ts';
import type { Caller } from '../sessions/callers.ts';
import type { AccountSettings } from '../settings.ts';
import type { UserRecord } from '../store/records.ts';
import type { StoreTransaction } from '../store/store.ts';

/** These replace the site's. Leave out those that do not, since `undefined` would replace one too. */
export type CeremonySettings = Partial<
  Pick<AccountSettings, 'userVerification' | 'authenticatorAttachment' | 'residentKey' | 'hints'>
>;

export interface KnownParticipant {
  id: number;
  /** `null` until they have signed up. */
  userId: number | null;
  settings: CeremonySettings;
}

export type AccountAction = 'sign_in' | 'add_passkey' | 'save_codes' | 'recover';

/** A passkey's answer to a challenge, and what became of it. */
export interface Answer {
  type: EventType;
  caller: Caller;
  /** As it was sent, whether or not it holds. */
  envelope: Envelope;
  receivedAtMs: number;
  facts: EventFacts;
  /** The error's code, or `null` if it was accepted. */
  refusal: string | null;
  /** The account of the passkey that it names, or the one that it has made. */
  owner?: MarkedUser;
  /** Whether a participant's passkey has really signed it, whatever was wrong otherwise. */
  isGenuine?: boolean;
  /** Whether it has passed verification, whatever became of the call afterwards. */
  isVerified?: boolean;
  /** Only if it has signed someone in. */
  newSignIn?: { isShared: boolean };
}

/** The published types of a user's record leave `inStudy` out, so it cannot be picked from them. */
type MarkedUser = Pick<UserRecord, 'id'> & { inStudy?: boolean };

export interface StudyHooks {
  /** The participant whose cookie the request has, whoever is signed in. */
  findByCookie(request: RouteRequest): Promise<KnownParticipant | undefined>;
  settingsOf(userId: number): Promise<CeremonySettings | undefined>;
  /** Runs last in a sign-up. It gives `false` if the participant has withdrawn or signed up meanwhile. */
  bind(transaction: StoreTransaction, participantId: number, userId: number): Promise<boolean>;
  /** Runs last in the transaction in which a participant does this. */
  onAction(transaction: StoreTransaction, userId: number, action: AccountAction): Promise<void>;
  /** Runs for everyone, once the answer's transaction has ended. It never throws. */
  afterAnswer(answer: Answer): Promise<void>;
}

/** The request and reply of a call that can sign someone in, so that the study's cookie can follow that sign-in. */
export interface Exchange {
  request: RouteRequest;
  reply: RouteReply;
}

export function withSettings(accounts: Accounts, own: CeremonySettings | undefined): Accounts {
  return own ? { ...accounts, settings: { ...accounts.settings, ...own } } : accounts;
}

/** The accounts, with the settings that hold for this user's ceremonies. Do not call it within a transaction. */
export async function accountsFor(accounts: Accounts, userId: number, inStudy?: boolean): Promise<Accounts> {
  return inStudy ? withSettings(accounts, await accounts.studyHooks?.settingsOf(userId)) : accounts;
}

export async function reportAction(
  { studyHooks }: Accounts,
  transaction: StoreTransaction,
  { id, inStudy }: MarkedUser,
  action: AccountAction,
): Promise<void> {
  if (inStudy) await studyHooks?.onAction(transaction, id, action);
}
