import { fromBase64, toBase64Url } from '../encoding.ts';

export type PemLabel = 'CERTIFICATE' | 'X509 CRL';

/** Every block with that label, and nothing for one that is damaged. Text around blocks is ignored, as in RFC 7468. */
export function readPem(text: string, label: PemLabel): (Uint8Array | undefined)[] {
  return text
    .split(`-----BEGIN ${label}-----`)
    .slice(1)
    .map((block) => {
      const end = block.indexOf(`-----END ${label}-----`);
      return end < 0 ? undefined : fromBase64(block.slice(0, end).replace(/\s/g, ''));
    });
}

export function toPem(der: Uint8Array, label: PemLabel = 'CERTIFICATE'): string {
  const digits = toBase64Url(der).replaceAll('-', '+').replaceAll('_', '/');
  const padded = digits.padEnd(Math.ceil(digits.length / 4) * 4, '=');
  return `-----BEGIN ${label}-----\n${padded.replace(/.{1,64}/g, '$&\n')}-----END ${label}-----\n`;
}
