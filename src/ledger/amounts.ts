import { type SettingType, wholeNumber } from '../base/settings.ts';

export const MAX_AMOUNT_HUNDREDTHS = 100_000_000_000;

const DECIMAL = /^\d+(?:\.(\d+))?$/;
// Float noise, printed, has this many decimals or more. With fewer, "1.500" may well mean 1500.
const MIN_NOISE_DECIMALS = 7;
// From here on, a 32-bit float can no longer tell every hundredth apart.
const FLOAT32_EXACT_BELOW = 131_072;

/** Returns the hundredths that a number or a decimal string means, from 0 up to the limit, or nothing. */
export function parseAmount(input: number | string): number | undefined {
  if (typeof input === 'string') {
    const match = DECIMAL.exec(input);
    const decimals = match?.[1]?.length ?? 0;
    if (!match || (decimals > 2 && decimals < MIN_NOISE_DECIMALS)) return undefined;
  }
  const credits = Number(input);
  const hundredths = Math.round(credits * 100);
  if (!(credits >= 0 && hundredths <= MAX_AMOUNT_HUNDREDTHS)) return undefined;
  return isNoiseAround(toCredits(hundredths), credits) ? hundredths : undefined;
}

function isNoiseAround(meant: number, given: number): boolean {
  const doubleNoise = Math.max(1e-10, 4 * Number.EPSILON * meant);
  return (
    Math.abs(given - meant) < doubleNoise || (meant < FLOAT32_EXACT_BELOW && Math.fround(meant) === given)
  );
}

export function toCredits(hundredths: number): number {
  return hundredths / 100;
}

export function formatCredits(hundredths: number): string {
  return toCredits(hundredths).toFixed(2);
}

/** The type of a setting. An option counts hundredths, while an environment variable holds an amount as people write it. */
export const amountSetting = (max: number): SettingType<number> => ({
  ...wholeNumber(0, max),
  expectedText: `an amount from 0 to ${toCredits(MAX_AMOUNT_HUNDREDTHS)}, like 500 or 12.50`,
  parse: parseAmount,
});
