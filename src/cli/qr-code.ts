import { renderUnicodeCompact } from 'uqr';
import { isLoopback } from '../webauthn/origins.ts';

// Fixed colours, since a light theme would otherwise invert the code, which not every camera reads.
const WHITE_ON_BLACK = '\x1b[38;5;231;48;5;16m';
const RESET = '\x1b[0m';
const QUIET_ZONE_MODULES = 4;

/** A code is of use only for an address that another device can reach. */
export function suitsQrCode(link: string): boolean {
  return !isLoopback(new URL(link).hostname);
}

export function drawQrCode(link: string): string {
  const lines = renderUnicodeCompact(link, { border: QUIET_ZONE_MODULES }).split('\n');
  return lines.map((line) => `${WHITE_ON_BLACK}${line}${RESET}`).join('\n');
}
