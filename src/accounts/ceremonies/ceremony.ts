import { ApiError } from '../../api/errors.ts';
import type { Log } from '../../base/log.ts';
import { WebAuthnError } from '../../webauthn/index.ts';
import { type Envelope, readEnvelope } from '../../webauthn/response.ts';
import type { Accounts } from '../accounts.ts';
import { refusedResponse, unknownChallenge } from '../refusals.ts';
import type { EventType } from '../schemas/events.ts';
import { type EventFacts, logEvent, newEvent } from '../security-log.ts';
import type { Caller } from '../sessions/callers.ts';
import type { ChallengeRecord } from '../store/records.ts';
import type { NewRecord, Records } from '../store/store.ts';
import { findChallenge, type Holder, type Purpose } from './challenges.ts';
import type { Answer } from './study-hooks.ts';

const LOGGED_STATUSES = [401, 403, 409];

/** One answer to a challenge. It gathers what becomes known on the way, so that a failure is logged with it too. */
export class Ceremony {
  type: EventType;
  readonly #accounts: Accounts;
  readonly #caller: Caller;
  readonly #facts: EventFacts = {};
  /** What a study is told beside the facts of the security log. */
  readonly findings: Pick<Answer, 'owner' | 'isGenuine' | 'isVerified' | 'newSignIn'> = {};
  readonly #receivedAtMs = Date.now();
  #envelope: Envelope | undefined;
  #lookupHash: string | undefined;

  constructor(accounts: Accounts, type: EventType, caller: Caller) {
    this.#accounts = accounts;
    this.type = type;
    this.#caller = caller;
  }

  get log(): Log {
    return this.#caller.log ?? this.#accounts.log;
  }

  /** A refused answer is logged, and a 401 spends the challenge. A malformed answer changes nothing. */
  async run<T>(steps: () => Promise<T>): Promise<T> {
    try {
      const result = await steps();
      await this.report();
      return result;
    } catch (cause) {
      const error = cause instanceof WebAuthnError ? refusedResponse(cause) : cause;
      if (!(error instanceof ApiError)) throw error;
      if (LOGGED_STATUSES.includes(error.status)) await this.fail(error);
      await this.report(error);
      throw error;
    }
  }

  /** Tells a study of the verdict. There is none if the answer could not be read, or if the server was at fault. */
  async report(refusal?: Pick<ApiError, 'status' | 'code'>): Promise<void> {
    if (!this.#envelope || (refusal && refusal.status >= 500)) return;
    await this.#accounts.studyHooks?.afterAnswer({
      type: this.type,
      caller: this.#caller,
      envelope: this.#envelope,
      receivedAtMs: this.#receivedAtMs,
      facts: this.#facts,
      refusal: refusal?.code ?? null,
      ...this.findings,
    });
  }

  /** Nothing of it is verified yet. */
  inspect(response: unknown): Envelope {
    const envelope = readEnvelope(response);
    this.#envelope = envelope;
    this.learn({ attachment: envelope.attachment });
    return envelope;
  }

  async open(holder: Holder, challenge: string, ...purposes: Purpose[]): Promise<ChallengeRecord> {
    const found = await this.openIfIssued(holder, challenge, ...purposes);
    if (!found) throw unknownChallenge();
    return found;
  }

  async openIfIssued(
    holder: Holder,
    challenge: string,
    ...purposes: Purpose[]
  ): Promise<ChallengeRecord | undefined> {
    const found = await findChallenge(this.#accounts, holder, challenge, ...purposes);
    if (!found) return undefined;
    this.#lookupHash = found.lookupHash;
    if (found.issuedAtMs !== null) this.learn({ durationMs: Math.max(0, Date.now() - found.issuedAtMs) });
    return found;
  }

  learn(facts: EventFacts): void {
    Object.assign(this.#facts, facts);
  }

  /** Of any number of racing answers, one gets past this. */
  async spend(records: Records): Promise<void> {
    if (!(await this.#deleteChallenge(records))) throw unknownChallenge();
  }

  /** @param facts Those that hold only if the transaction commits. */
  succeed(records: Records, facts: EventFacts = {}): Promise<void> {
    return logEvent(records, this.type, this.#caller, { ...this.#facts, ...facts });
  }

  /** What `succeed` logs, for a caller who logs many at once. */
  successEvent(): NewRecord<'securityEvents'> {
    return newEvent(this.type, this.#caller, this.#facts);
  }

  fail({ status, code }: Pick<ApiError, 'status' | 'code'>): Promise<void> {
    return this.#accounts.store.transaction(async (records) => {
      if (status === 401) await this.#deleteChallenge(records);
      await logEvent(records, this.type, this.#caller, { ...this.#facts, outcome: 'failure', reason: code });
    });
  }

  async #deleteChallenge(records: Records): Promise<boolean> {
    const lookupHash = this.#lookupHash;
    return lookupHash !== undefined && (await records.delete('challenges', { lookupHash })) > 0;
  }
}
