import type { ReactNode } from 'react';
import { renderSVG } from 'uqr';
import { t } from '../../lib/language/messages.ts';
import { Outcome } from '../../parts/action-controls.tsx';
import { useDownload } from '../../parts/use-download.ts';
import { Button } from '../../ui/controls/button.tsx';
import { CopyButton } from '../../ui/controls/copy-button.tsx';
import { Field } from '../../ui/controls/field.tsx';
import { Icon } from '../../ui/display/icon.tsx';
import { QR_OPTIONS } from '../../ui/display/qr-code.tsx';

/** Goes below a QR code: its link, and the buttons that copy it, share it and save the code. */
export function LinkSharing({ link, fileName }: { link: string; fileName: string }): ReactNode {
  const download = useDownload(
    () => new File([renderSVG(link, QR_OPTIONS)], fileName, { type: 'image/svg+xml' }),
  );
  return (
    <>
      <Field label={t('Link')} readOnly value={link} onFocus={(event) => event.target.select()} />
      <Outcome of={download} />
      <div className="actions">
        <CopyButton text={link} />
        {'share' in navigator && (
          // `share` rejects when the person closes the share sheet, which is no error.
          <Button onClick={() => navigator.share({ url: link }).catch(() => {})}>
            <Icon name="share" /> {t('Share', { context: 'verb' })}
          </Button>
        )}
        <Button onClick={() => download.run()}>
          <Icon name="download" /> {t('Save', { context: 'as a file' })}
        </Button>
      </div>
    </>
  );
}
