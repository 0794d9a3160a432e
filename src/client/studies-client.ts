import type * as design from '../studies/design/schemas.ts';
import type * as joining from '../studies/joining/schemas.ts';
import type { PromptEvent } from '../studies/recording/schemas.ts';
import { type AccountsClient, transportOf } from './accounts-client.ts';
import { member, type Transport } from './transport.ts';

export type {
  ArmSettings,
  Confederate,
  ConfederateReport,
  NewStudy,
  Study,
  StudyChanges,
  StudyPage,
  StudyPaging,
  Task,
} from '../studies/design/schemas.ts';
export type {
  JoinedStudy,
  Participation,
  StudyConsent,
  StudyJoining,
  TaskState,
  Withdrawal,
} from '../studies/joining/schemas.ts';
export type { PromptEvent } from '../studies/recording/schemas.ts';
export * from '../studies/terms.ts';

const studyPath = (id: number, rest = ''): string => `/admin/studies/${encodeURIComponent(id)}${rest}`;

/**
 * Designing studies, for organisers. It uses the sign-in of the client that it is given.
 *
 * @example
 * const studies = new StudiesClient(tessera);
 * const arms = [{ name: 'Button' }, { name: 'Autofill', settings: { autofill: true } }];
 * const { link } = await studies.createStudy({ name: 'Pilot', consent, arms });
 */
export class StudiesClient {
  readonly #transport: Transport;

  constructor(client: AccountsClient) {
    this.#transport = transportOf(client);
  }

  /** The newest first. */
  listStudies(query: design.StudyPaging = {}): Promise<design.StudyPage> {
    return this.#transport.send('GET', '/admin/studies', { query });
  }

  /** To copy a study, pass it. */
  createStudy(body: design.NewStudy): Promise<design.Study> {
    return member('study', this.#transport.send('POST', '/admin/studies', { body }));
  }

  getStudy(id: number): Promise<design.Study> {
    return member('study', this.#transport.send('GET', studyPath(id)));
  }

  /** An absent field is kept. */
  updateStudy(id: number, body: design.StudyChanges): Promise<design.Study> {
    return member('study', this.#transport.send('PATCH', studyPath(id), { body }));
  }

  /** Erases all that it has recorded. Needs a recent passkey check. */
  async deleteStudy(id: number): Promise<void> {
    await this.#transport.send('DELETE', studyPath(id));
  }

  /** Their accounts, and how their steps have gone. */
  listConfederates(id: number): Promise<design.ConfederateReport[]> {
    return member('confederates', this.#transport.send('GET', studyPath(id, '/confederates')));
  }

  /** Pseudonyms and recruiting ids, as CSV. Needs a recent passkey check. */
  downloadKey(id: number): Promise<File> {
    return this.#transport.download(studyPath(id, '/key'));
  }

  /** For good. It also closes the study. Needs a recent passkey check. */
  destroyKey(id: number): Promise<design.Study> {
    return member('study', this.#transport.send('DELETE', studyPath(id, '/key')));
  }
}

/**
 * Taking part in a study. It uses the cookies of the client that it is given, which need not be signed in.
 *
 * @example
 * const study = new ParticipantClient(tessera);
 * const { consentVersion } = await study.getConsent(code);
 * const { participant, settings } = await study.join({ code, consent: true, consentVersion });
 */
export class ParticipantClient {
  readonly #transport: Transport;

  constructor(client: AccountsClient) {
    this.#transport = transportOf(client);
  }

  /** Records nothing. */
  getConsent(code: string): Promise<joining.StudyConsent> {
    return this.#transport.send('GET', '/study/consent', { query: { code } });
  }

  join(body: joining.StudyJoining): Promise<joining.JoinedStudy> {
    return this.#transport.send('POST', '/study/join', { body });
  }

  getParticipation(): Promise<joining.Participation> {
    return this.#transport.send('GET', '/study/participant');
  }

  /** An event that has a `challenge` is safe to send again. The call keeps no shared sign-in going. */
  async reportPrompts(events: readonly PromptEvent[]): Promise<void> {
    await this.#transport.send('POST', '/study/events', { body: { events } });
  }

  /** Erases all that the study holds of them. Their account stays. */
  withdraw(): Promise<joining.Withdrawal> {
    return this.#transport.send('DELETE', '/study/participant');
  }
}
