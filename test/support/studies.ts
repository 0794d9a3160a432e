import { CommandQueue } from '../../src/payments/commands/queue.ts';
import { cueRunner } from '../../src/studies/confederates/runner.ts';
import { type Caller, ok } from './caller.ts';
import { uniqueName } from './site.ts';

export const CONSENT = 'We record how you use passkeys. You can withdraw at any time.';

/** Two arms with no settings, unless `more` says otherwise. */
export const designOf = (more = {}) => ({
  name: 'Passkeys at first sight',
  consent: CONSENT,
  arms: [
    { name: 'A', settings: {} },
    { name: 'B', settings: {} },
  ],
  ...more,
});

export const createStudy = async (organiser: Caller, more = {}) =>
  (await ok(organiser.post('/admin/studies', designOf(more)))).study;

/** Everyone who joins it gets these settings. */
export const createOneArmStudy = (organiser: Caller, settings = {}, more = {}) =>
  createStudy(organiser, { arms: [{ name: 'Only', settings }], ...more });

export const join = (visitor: Caller, { code }, more = {}) =>
  visitor.post('/study/join', { code, consent: true, ...more });

/** A new visitor who has joined, with their `participant` and `settings`. */
export async function joinedVisitor(site, study, more = {}, device = {}) {
  const visitor: Caller = site.visitor(device);
  const { participant, settings } = await ok(join(visitor, study, more));
  return Object.assign(visitor, { participant, settings });
}

export async function joinAndSignUp(site, study, more = {}, device = {}) {
  return (await joinedVisitor(site, study, more, device)).signUp(uniqueName());
}

/** Does what confederates are due to do, as one more server would, without waiting for the site's own poll. */
export async function runDueCues({ database }, options = {}) {
  const failures = [];
  const log = { warn() {}, error: (facts) => failures.push(facts.err) };
  await cueRunner(database, new CommandQueue(database, options), log).runDue();
  if (failures.length > 0) throw failures[0];
}
