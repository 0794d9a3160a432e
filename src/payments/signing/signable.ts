import type { AppProof } from '../../accounts/app-attest/app-assertions.ts';
import type { SignedText } from '../../accounts/passkeys/signed-texts.ts';
import type { Actor } from '../../actors/actor.ts';
import type { ApiError } from '../../api/errors.ts';
import type { Audience } from '../../people/schemas.ts';
import type { Schedule } from '../../receipts/schedule.ts';
import type { Content } from '../transactions/rows.ts';
import type { KeptReceipt } from './receipts.ts';

/** What a command shows of itself, so that a signature can be matched with it. */
export interface Signable {
  readonly actor: Actor;
  readonly action: 'pay' | 'request' | 'approve' | 'deny' | 'cancel';
  readonly content: Content;
  /** Only for an answer: its request, and the audience that the answer asks for. */
  readonly request?: { id: number; narrowTo: Audience | undefined };
  /** Only for a new standing order. */
  readonly schedule?: Schedule;
  /** Only for a run of a signed standing order, whose signature was verified when the order was made. */
  readonly runReceipt?: KeptReceipt;
  /** The server makes it for an account that can have no passkey, so no daily limit holds. */
  isScripted?: boolean;
  /** For a command whose caller may leave the note or the audience open. It then takes those that were signed. */
  adoptSigned?(signed: Pick<Content, 'note' | 'audience'>): void;
  /** A proof that fails is kept as its refusal, since a retry with an idempotency key gets its first result regardless. */
  readonly proofs: {
    /** By a passkey. */
    signature?: SignedText | ApiError;
    /** By an iOS app. A refusal may also say that one is needed. */
    appSignature?: AppProof | ApiError;
  };
}

export type WithProofs = Pick<Signable, 'proofs'>;

export const movesMoney = ({ action }: Signable): boolean => action === 'pay' || action === 'approve';
