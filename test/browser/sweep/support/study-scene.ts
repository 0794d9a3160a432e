import { type Caller, ok } from '../../../support/caller.ts';
import { createOneArmStudy, join } from '../../../support/studies.ts';

/** A study with someone who has only consented, someone who is halfway, and someone who has finished. */
export async function stageParticipants(organiser: Caller, newVisitor: () => Caller, awkwardText: string) {
  const design = {
    name: awkwardText.slice(0, 100),
    consent: `We record how you use passkeys.\n\n${awkwardText}`,
    debriefing: awkwardText,
    surveyURL: 'https://survey.example/form',
  };
  const tasks = [
    { goal: 'save_codes' },
    { goal: 'pay', text: awkwardText },
    { goal: 'sign_in', afterSeconds: 86_400 },
  ];
  const withTasks = await createOneArmStudy(organiser, { explanation: awkwardText }, { ...design, tasks });
  const withoutTasks = await createOneArmStudy(organiser, {}, design);
  async function joined(study, more = {}) {
    const visitor = newVisitor();
    await ok(join(visitor, study, more));
    return visitor;
  }

  const withoutAccount = await joined(withTasks);
  const busy = await (await joined(withTasks, { externalID: awkwardText })).signUp('half.way');
  await busy.recoveryCodes();
  const finished = await (await joined(withoutTasks)).signUp('all.done');
  return { code: withTasks.code as string, withoutAccount, busy, finished };
}
