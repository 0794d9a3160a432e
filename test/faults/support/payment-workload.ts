// People who pay, ask and answer through any server.
import { expect } from 'vitest';
import type { Caller } from '../../support/caller.ts';
import { type Attempt, bodyOf } from './attempts.ts';
import type { Below } from './calls.ts';
import { pick, pickTwo, type Scene } from './scene.ts';

const ANSWERED = { approve: 'settled', deny: 'denied', cancel: 'cancelled' };

export async function payOrAsk(scene: Scene, below: Below) {
  const { people, calls, attempts } = scene;
  const [actor, target] = pickTwo(below, people);
  const style = pick(below, ['keyed', 'keyed', 'doubled', 'unkeyed', 'signed', 'request', 'request']);
  const answer = pick(below, ['approve', 'approve', 'deny', 'cancel']);
  const server = below(2);
  // Large enough for people to run out.
  const attempt = attempts.add(actor, target, 1 + below(20_000), {
    action: style === 'request' ? 'request' : 'pay',
    audience: pick(below, ['private', 'public']),
    isSigned: style === 'signed',
  });
  if (style === 'unkeyed') return payOnce(scene, actor, attempt, server);

  const body = bodyOf(attempt);
  if (style === 'signed') {
    const options = await calls.succeed(actor, [server], 'POST', '/transactions/challenge', body);
    body.assertion = actor.device.authenticate(options.body);
  }
  const servers = style === 'doubled' ? [0, 1] : [server];
  const codes = style === 'request' ? [] : ['insufficient_funds'];
  await attempts.make(attempt, actor, servers, ['POST', '/transactions', body], codes);
  if (style === 'request')
    await answerRequest(scene, answer === 'cancel' ? actor : target, attempt, answer, server);
}

async function payOnce({ calls, attempts }: Scene, actor: Caller, attempt: Attempt, server: number) {
  const { status, body } = await calls.send(actor, server, 'POST', '/transactions', bodyOf(attempt));
  if (status === 200) attempts.acknowledge(attempt, body);
  else if (status === 0 || body.outcome === 'unknown') attempt.mayBe = ['absent', 'settled'];
  else if (status !== 503) expect(body.code).toBe('insufficient_funds');
}

async function answerRequest({ calls }: Scene, person: Caller, attempt: Attempt, action, server: number) {
  const path = `/transactions/${attempt.acknowledged.id}`;
  const { status, body, mayBeQueued, wasInDoubt } = await calls.insist(person, server, 'PUT', path, {
    action,
  });
  if (body.code === 'insufficient_funds') {
    attempt.mayBe = mayBeQueued ? ['pending', 'settled'] : ['pending'];
    return;
  }
  // Nobody else answers this request, so only a lost attempt of our own can have come first.
  if (status !== 200)
    expect({ code: body.code, wasInDoubt }).toEqual({ code: 'not_pending', wasInDoubt: true });
  attempt.mayBe = [ANSWERED[action]];
}
