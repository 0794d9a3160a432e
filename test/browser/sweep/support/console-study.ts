import { type Caller, ok } from '../../../support/caller.ts';
import { createStudy, join } from '../../../support/studies.ts';

/** A study with every kind of part, and with something in each of its charts. No confederate's step comes due. */
export async function addStudyWithResults(organiser: Caller, newVisitor: () => Caller, markup: string) {
  const settings = {
    hints: ['hybrid'],
    userVerification: 'preferred',
    unsignedDailyLimit: 1234.5,
    explanation: markup,
  };
  const step = { action: 'pay', amount: 1234.5, text: markup, afterTask: 1, delaySeconds: 86_400 };
  const study = await createStudy(organiser, {
    name: markup.slice(0, 100),
    consent: markup,
    arms: [{ name: markup.slice(0, 100), settings }, { name: 'Control' }],
    tasks: [{ goal: 'sign_in', text: markup }],
    confederates: [{ username: 'kit.marlowe', name: 'Kit Marlowe', balance: 0, steps: [step] }],
    surveyURL: 'https://survey.example/form',
    debriefing: markup,
  });
  const [finisher, dropout] = [newVisitor(), newVisitor()];
  for (const visitor of [finisher, dropout]) await ok(join(visitor, study));
  await ok((await finisher.signUp('took.part')).signIn());
  const events = [{ ceremony: 'sign_up', method: 'button', outcome: 'timeout', durationMs: 60_000 }];
  await ok(dropout.post('/study/events', { events }));
  return study;
}
