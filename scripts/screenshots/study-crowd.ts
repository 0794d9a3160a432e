// Simulated participants for the guide's results and analysis. Their luck and their prompts' durations are made up, the same in every run.
import { createHash } from 'node:crypto';
import { ParticipantClient, type PromptEvent, TesseraClient } from '../../src/client/index.ts';
import { SoftwareAuthenticator } from '../../src/testing/index.ts';

const CHANCES = { cancelSignUp: 0.2, giveUp: 0.5, leaveEarly: 0.15, withdraw: 0.04 };
const TYPICAL_MS = { signUp: 9000, button: 5200, autofill: 3900 };

export async function simulateParticipant(
  url: string,
  code: string,
  number: number,
  payeeID: number,
): Promise<void> {
  const draw = (what: string): number =>
    createHash('sha256').update(`${number} ${what}`).digest().readUInt32BE() / 2 ** 32;
  const happens = (what: keyof typeof CHANCES): boolean => draw(what) < CHANCES[what];
  const durationOf = (what: keyof typeof TYPICAL_MS): number =>
    Math.round(TYPICAL_MS[what] * (0.5 + draw(what)));

  const client = new TesseraClient({ baseUrl: url });
  const study = new ParticipantClient(client);
  const device = new SoftwareAuthenticator({ origin: url });
  const report = (event: PromptEvent): Promise<void> => study.reportPrompts([event]);
  const { settings } = await study.join({ code, consent: true, externalID: `R${number}` });

  const signUp = { ceremony: 'sign_up', method: 'button', durationMs: durationOf('signUp') } as const;
  if (happens('cancelSignUp')) {
    await report({ ...signUp, outcome: 'cancelled' });
    if (happens('giveUp')) return;
  }
  await client.finishCeremony(device.register(await client.beginSignUp({ username: `person${number}` })));
  await report({ ...signUp, outcome: 'success' });
  await client.createTransaction({ targetID: payeeID, amount: 2, note: 'Tea' });
  if (happens('withdraw')) await study.withdraw();
  if (happens('withdraw') || happens('leaveEarly')) return;

  const method = settings.autofill ? 'autofill' : 'button';
  await client.signOut();
  await client.finishCeremony(device.authenticate(await client.beginSignIn()));
  await report({ ceremony: 'sign_in', method, outcome: 'success', durationMs: durationOf(method) });
}
