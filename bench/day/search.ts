const FIRST_COUNT = 1000;
const STEP = 50;
/** The search ends when the most that held and the fewest that failed are this close. */
const PRECISION = 0.12;

/** Doubles the count until it fails, and then halves the gap. Gives 0 if none holds. */
export async function findMostThatHold(
  most: number,
  holds: (count: number) => Promise<boolean>,
): Promise<number> {
  let [held, failed] = [0, Number.POSITIVE_INFINITY];
  for (let count = Math.min(FIRST_COUNT, most); count > held && count < failed; ) {
    if (await holds(count)) held = count;
    else failed = count;
    if (failed - held <= held * PRECISION) break;
    count = Number.isFinite(failed)
      ? Math.round((held + failed) / 2 / STEP) * STEP
      : Math.min(2 * held, most);
  }
  return held;
}
