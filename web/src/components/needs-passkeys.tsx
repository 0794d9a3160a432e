import { browserSupportsWebAuthn } from '@simplewebauthn/browser';
import type { ReactNode } from 'react';
import { UNSUPPORTED } from '../lib/passkey-problems.ts';
import { Caution } from './caution.tsx';
import { CopyButton } from './copy-button.tsx';

/** Says so at once if the form inside cannot work, as in the browsers that are built into other apps. */
export function NeedsPasskeys({ children }: { children: ReactNode }): ReactNode {
  if (browserSupportsWebAuthn()) return children;
  return (
    <>
      <Caution>{UNSUPPORTED}</Caution>
      <CopyButton text={location.href} label="Copy this page's address" />
    </>
  );
}
