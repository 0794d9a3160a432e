import type { ReactNode } from 'react';
import { encode } from 'uqr';
import { t } from '../../lib/language/messages.ts';

/** Scanners need the blank border. */
export const QR_OPTIONS = { ecc: 'M', border: 4 } as const;

export function QrCode({ text }: { text: string }): ReactNode {
  const { size, data } = encode(text, QR_OPTIONS);
  const squares = data.flatMap((row, y) => row.map((isDark, x) => (isDark ? `M${x} ${y}h1v1h-1z` : '')));
  return (
    <svg className="qr" viewBox={`0 0 ${size} ${size}`} role="img" aria-label={t('QR code of the link')}>
      <path d={squares.join('')} />
    </svg>
  );
}
