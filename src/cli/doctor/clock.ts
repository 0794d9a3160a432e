import { formatCount } from '../output.ts';
import { type Finding, failed, passed, warning } from './findings.ts';

const WARNING_SECONDS = 5;
// Servers that differ by this much disagree noticeably about a passkey check, which counts for five minutes.
const FAILURE_SECONDS = 60;

/** Another machine's time, which it read at some moment between the two times of ours. */
export interface ClockReading {
  theirsMs: number;
  askedAtMs: number;
  answeredAtMs: number;
}

export function compareClocks(other: string, { theirsMs, askedAtMs, answeredAtMs }: ClockReading): Finding {
  // A slow answer is no evidence of a wrong clock, so only the distance from the whole interval counts.
  const seconds = Math.round(Math.max(0, askedAtMs - theirsMs, theirsMs - answeredAtMs) / 1000);
  if (seconds <= WARNING_SECONDS) return passed('clock', `This machine's clock agrees with ${other}.`);
  const direction = theirsMs < askedAtMs ? 'ahead of' : 'behind';
  return (seconds > FAILURE_SECONDS ? failed : warning)(
    'clock',
    `This machine's clock is ${formatCount(seconds, 'second')} ${direction} ${other}.`,
    'Turn on time synchronisation on both machines, such as with "timedatectl set-ntp true".',
  );
}
