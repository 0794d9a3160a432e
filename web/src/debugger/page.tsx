import { WebAuthnAbortService } from '@simplewebauthn/browser';
import { type ReactNode, useEffect } from 'react';
import { Link, useSearchParams } from 'wouter';
import { ToolPage } from '../components/page.tsx';
import { CreateTab } from './forms/create-tab.tsx';
import { PasteTab } from './forms/paste-tab.tsx';
import { RequestTab } from './forms/request-tab.tsx';
import { WherePasskeysWork } from './forms/where-passkeys-work.tsx';
import './debugger.css';
import './report/report.css';

const TABS = [
  {
    name: 'create',
    label: 'Create',
    content: <WherePasskeysWork>{(place) => <CreateTab place={place} />}</WherePasskeysWork>,
  },
  {
    name: 'get',
    label: 'Authenticate',
    content: <WherePasskeysWork>{(place) => <RequestTab place={place} />}</WherePasskeysWork>,
  },
  { name: 'paste', label: 'Paste', content: <PasteTab /> },
];

export default function DebuggerPage(): ReactNode {
  const wanted = useSearchParams()[0].get('tab');
  const current = TABS.find(({ name }) => name === wanted)?.name ?? 'create';
  // A prompt must not outlast the tab that opened it.
  useEffect(() => () => WebAuthnAbortService.cancelCeremony(), [current]);
  return (
    <ToolPage title="Passkey debugger">
      <p className="dbg-muted">
        Run a WebAuthn ceremony or paste a response, and see it decoded and verified. No response goes to a
        server, and no account is touched.
      </p>
      <nav className="dbg-tabs" aria-label="Debugger">
        {TABS.map(({ name, label }) => (
          <Link
            key={name}
            href={`/app/debugger?tab=${name}`}
            aria-current={name === current ? 'page' : undefined}
          >
            {label}
          </Link>
        ))}
      </nav>
      {/* Hidden and not removed, so that going back finds each tab as it was. */}
      {TABS.map(({ name, content }) => (
        <div key={name} hidden={name !== current}>
          {content}
        </div>
      ))}
    </ToolPage>
  );
}
