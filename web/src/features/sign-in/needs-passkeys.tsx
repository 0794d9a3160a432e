import { type ReactNode, useEffect } from 'react';
import { type CeremonyPurpose, isSupported } from '../../../../src/browser/index.ts';
import { t } from '../../lib/language/messages.ts';
import { CopyButton } from '../../ui/controls/copy-button.tsx';
import { Caution } from '../../ui/display/caution.tsx';
import { withRecorder } from '../passkeys/measuring.ts';

/** Replaces its children with a warning in a browser without WebAuthn, such as one that is built into another app. */
export function NeedsPasskeys({
  purpose,
  children,
}: {
  purpose: CeremonyPurpose;
  children: ReactNode;
}): ReactNode {
  useEffect(() => {
    if (!isSupported())
      withRecorder((recorder, participant) => recorder.reportUnsupported(purpose, participant), purpose);
  }, [purpose]);
  if (isSupported()) return children;
  return (
    <>
      <Caution>
        {t(
          'This browser does not support passkeys. Open this page in a current Safari, Chrome, Edge or Firefox, and not inside another app.',
        )}
      </Caution>
      <CopyButton text={location.href} label={t("Copy this page's address")} />
    </>
  );
}
