// Whatever is recorded of a participant is written and erased while their row in `study_participants` is locked.
import type { Generated } from 'kysely';

export interface StudyTables {
  studies: {
    id: Generated<number>;
    /** In its link. */
    code: Buffer;
    /** Whether people can join. */
    is_open: number;
    capacity: number | null;
    /** Everyone who has been given an arm, also if they have withdrawn. It is the next place in the sequence of arms. */
    joined_count: number;
    created_at: number;
    key_destroyed_at: number | null;
    /** Set by a deletion that takes several commits. */
    is_being_deleted: 1 | null;
    name: string;
    seed: string;
    /** These two are JSON, as the API has them. */
    tasks: string;
    confederates: string;
    debriefing: string | null;
    survey_url: string | null;
    /** The same for everyone. Without one, each participant gets their own. */
    completion_code: string | null;
  };
  /** Every wording that a study has had. The highest version is the one that is shown. */
  study_consents: {
    id: Generated<number>;
    study_id: number;
    version: number;
    created_at: number;
    text: string;
  };
  /** A study's arms are in the order of their ids. */
  study_arms: {
    id: Generated<number>;
    study_id: number;
    weight: number;
    withdrawn_count: number;
    name: string;
    /** JSON, as the API has them. */
    settings: string;
  };
  study_participants: {
    id: Generated<number>;
    study_id: number;
    arm_id: number;
    pseudonym: string;
    consent_version: number;
    consented_at: number;
    /** These two are `null` until they have signed up. */
    user_id: number | null;
    signed_up_at: number | null;
    /** These two are `null` until they have done every task. */
    completed_at: number | null;
    completion_code: string | null;
    /** Their id on a recruiting platform, in UTF-8. */
    external_id: Buffer | null;
  };
  /** The browsers and apps that are known as a participant's while they are signed out. */
  study_clients: { id: Generated<number>; token_hash: Buffer; participant_id: number };
  /** The account of each of a study's confederates. The first has place 0. Studies can share an account. */
  study_confederates: {
    study_id: number;
    place: number;
    user_id: number;
    /** What the mint has given it for this study, in hundredths. */
    granted: number;
  };
  /** One thing that a confederate is to do for one participant, and what came of it. */
  study_cues: {
    id: Generated<number>;
    participant_id: number;
    confederate_id: number;
    deed: string;
    /** The step's number in the script, from 1. An answer has none. */
    step: number | null;
    /** The request that it answers. */
    transaction_id: number | null;
    /** `null` once it has ended. */
    due_at: number | null;
    ended_at: number | null;
    /** The error's code, if it could not be done. */
    refusal: string | null;
  };
  /** What a client has reported of a prompt. */
  study_prompts: {
    id: Generated<number>;
    participant_id: number;
    /** Pairs it with its verdict. */
    challenge_hash: Buffer | null;
    ceremony: string;
    method: string;
    outcome: string;
    error_name: string | null;
    /** By the server's clock. */
    shown_at_ms: number;
    duration_ms: number | null;
    reported_at_ms: number;
    device: string | null;
    /** JSON. */
    capabilities: string | null;
  };
  /** What the server made of a passkey's answer. */
  study_verdicts: {
    id: Generated<number>;
    participant_id: number;
    challenge_hash: Buffer | null;
    ceremony: string;
    /** The error's code, or `null` if it was accepted. */
    refusal: string | null;
    /** Set if the refusal was not the passkey's fault, as for lack of funds. */
    is_passkey_sound: 1 | null;
    attachment: string | null;
    is_synced: number | null;
    is_user_verified: number | null;
    answered_at_ms: number;
    /** Since the challenge was issued. */
    duration_ms: number | null;
    provider: string | null;
    device: string | null;
  };
  study_actions: {
    id: Generated<number>;
    participant_id: number;
    action: string;
    created_at: number;
    /** These three are only for payments and requests. */
    amount: number | null;
    is_signed: number | null;
    with_confederate: number | null;
  };
  /** The tasks that are done. The first task is number 1. */
  study_ticks: { participant_id: number; task: number; done_at: number; seconds_taken: number };
}
