// A participant who follows a script over HTTP, with real signatures. Each of their calls goes to the next server.
import { expect } from 'vitest';
import { type Caller, ok } from './caller.ts';
import { join } from './studies.ts';

/** As the web app does it; only the four required fields, after each prompt; and those, all together at the end. */
export const REPORTING_STYLES = ['with challenges', 'plainly', 'at the end'] as const;

const CEREMONIES = {
  sign_up: { options: '/signup/public-key/challenge', answer: '/login/public-key' },
  sign_in: { options: '/login/public-key/challenge', answer: '/login/public-key' },
  passkey_added: { options: '/me/passkeys/challenge', answer: '/me/passkeys' },
};

export class SimulatedParticipant {
  participant = '';
  /** By the settings that they were given. */
  arm = '';
  steps: string[] = [];
  style: (typeof REPORTING_STYLES)[number] = 'plainly';
  completionCode: string | undefined;
  /** All text that they sent or got which could identify them. */
  readonly identifiers: string[] = [];
  /** What the export's `ceremonies` must say of them. */
  readonly expectedRows: Record<string, string>[] = [];
  readonly #caller: Caller;
  readonly #number: number;
  readonly #unsent: object[] = [];

  constructor(servers, number: number) {
    this.#number = number;
    this.#caller = servers[0].visitor();
    let calls = number;
    this.#caller.fetch = (url, init) =>
      fetch(url.replace(servers[0].url, servers[calls++ % servers.length].url), init);
  }

  async join(study) {
    const externalID = this.#identifying(`recruit-${this.#number}`);
    const { participant, settings } = await ok(join(this.#caller, study, { externalID }));
    this.participant = participant;
    this.arm = settings.autofill ? 'Autofill' : 'Button';
  }

  async act(payee: Caller) {
    const caller = this.#caller;
    for (const step of this.steps) {
      if (step === 'withdraw') return ok(caller.delete('/study/participant'));
      if (step === 'pay')
        await ok(caller.pay(payee, 12.34, { note: this.#identifying(`Rent of flat ${this.#number}`) }));
      else await this.#prompt(...step.split(' '));
    }
    if (this.#unsent.length > 0) await this.#send(this.#unsent);
    this.completionCode = (await ok(caller.get('/study/participant'))).ending?.completionCode;
    if (this.completionCode) this.#identifying(this.completionCode);
  }

  async #prompt(ceremony: string, ending: string) {
    const caller = this.#caller;
    if (ceremony === 'sign_in') await caller.post('/logout');
    const names = {
      username: this.#identifying(`person.${this.#number}`),
      name: this.#identifying(`Firstname Surname${this.#number}`),
    };
    const options = await ok(
      caller.post(CEREMONIES[ceremony].options, ceremony === 'sign_up' ? names : undefined),
    );
    const challenge = this.#identifying(options.challenge);
    if (options.user) this.#identifying(options.user.id);

    const method = ceremony === 'sign_in' && this.arm === 'Autofill' ? 'autofill' : 'button';
    const outcome = ending === 'refused' ? 'success' : ending;
    const durationMs = 1000 + 97 * this.#number + this.expectedRows.length;
    const event = { ceremony, method, outcome, durationMs };
    const verdict = { success: 'accepted', refused: 'refused' }[ending] ?? '';
    this.expectedRows.push({ ...event, arm: this.arm, durationMs: String(durationMs), verdict });

    if (this.style === 'with challenges')
      await this.#send([{ ceremony, method, outcome: 'abandoned', challenge }]);
    if (verdict) await this.#answer(ceremony, options, verdict === 'accepted');
    if (this.style === 'at the end') this.#unsent.push(event);
    else await this.#send([this.style === 'plainly' ? event : { ...event, challenge }]);
  }

  /** A refused answer is signed for another origin. */
  async #answer(ceremony: string, options, isSound: boolean) {
    const caller = this.#caller;
    const overrides = isSound ? {} : { clientData: { origin: 'http://localhost:3001' } };
    const device =
      ceremony === 'passkey_added' || (ceremony === 'sign_up' && !isSound)
        ? caller.newDevice()
        : caller.device;
    const answer =
      ceremony === 'sign_in' ? device.authenticate(options, overrides) : device.register(options, overrides);
    this.#identifying(answer.id);
    const { status, text } = await caller.post(CEREMONIES[ceremony].answer, answer);
    expect(status === 200, text).toBe(isSound);
  }

  #send(events: object[]) {
    return ok(this.#caller.post('/study/events', { events }));
  }

  #identifying(text: string): string {
    this.identifiers.push(text);
    return text;
  }
}
