import { createHash } from 'node:crypto';

/**
 * Gives the index of the arm for a study's nth participant, counting from 0, by permuted blocks.
 *
 * A block has a slot for each unit of weight, twice over: weights of 2 and 1 give the slots 0 to 5, with the arms
 * `0 0 0 0 1 1`. Each block's slots are sorted by the SHA-256 of the text `SEED:BLOCK:SLOT`, with blocks counted from 0.
 * So the arms stand exactly in proportion after every whole block, and anyone who has the seed can check the order.
 * Running studies depend on this order, so it must never change.
 */
export function armAt(seed: string, weights: readonly number[], place: number): number {
  const arms = weights.flatMap((weight, arm) => Array<number>(2 * weight).fill(arm));
  const block = Math.floor(place / arms.length);
  const slots = arms
    .map((arm, slot) => ({ arm, rank: createHash('sha256').update(`${seed}:${block}:${slot}`).digest() }))
    .sort((one, other) => one.rank.compare(other.rank));
  const drawn = slots[place % arms.length];
  if (!drawn) throw new Error('There is no arm to draw.');
  return drawn.arm;
}
