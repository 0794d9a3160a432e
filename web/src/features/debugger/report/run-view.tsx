import type { ReactNode } from 'react';
import type { PasskeyErrorCode } from '../../../../../src/browser/index.ts';
import type { Run } from '../ceremonies.ts';
import { Part, Source } from './facts.tsx';
import { ReportView } from './report-view.tsx';
import { Banner } from './verdict-view.tsx';

const USUAL_CAUSES: Partial<Record<PasskeyErrorCode, string>> = {
  aborted: 'The ceremony was cancelled.',
  authenticator_unsuitable:
    'The authenticator cannot store a resident key or verify the user, and the options require it.',
  already_registered: 'The authenticator already holds one of the excluded passkeys.',
  not_allowed: 'The prompt was closed, or no authenticator fits the options. Browsers do not say which.',
  options_unsupported:
    'The browser or the authenticator supports none of the algorithms, or not this mix of options.',
  wrong_domain: 'The browser does not allow this RP ID at this origin.',
};

export function RunView({ run }: { run: Run }): ReactNode {
  const exchange = (
    <Part title="Exchange">
      <div>
        <Source title="Options sent" value={run.options} />
        {'response' in run && <Source title="Raw response" value={run.response} />}
      </div>
    </Part>
  );
  if ('report' in run) return <ReportView report={run.report}>{exchange}</ReportView>;
  const { code, message, cause } = run.browserError;
  return (
    <>
      <Banner tone="bad" title="The browser gave no response">
        {cause instanceof Error && (
          <p>
            <code translate="no">{cause.name}</code> {cause.message}
          </p>
        )}
        <p>{USUAL_CAUSES[code] ?? message}</p>
      </Banner>
      {exchange}
    </>
  );
}
