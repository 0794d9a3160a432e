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

/** For a database with no clock of its own. It can show only that this machine's has gone back. */
export function compareWithLedger(newestSeconds: number, nowSeconds: number): Finding {
  const seconds = newestSeconds - nowSeconds;
  if (seconds <= WARNING_SECONDS)
    return passed('clock', "This machine's clock is not behind the ledger's newest entry.");
  return warning(
    'clock',
    `The ledger's newest entry is ${formatCount(seconds, 'second')} in the future, so this machine's clock is or was wrong.`,
    'Turn on time synchronisation, such as with "timedatectl set-ntp true".',
  );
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
