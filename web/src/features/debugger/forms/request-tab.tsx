import { type ReactNode, useRef, useSyncExternalStore } from 'react';
import { Link } from 'wouter';
import { Outcome } from '../../../parts/action-controls.tsx';
import { useAction } from '../../../parts/use-action.ts';
import { Field } from '../../../ui/controls/field.tsx';
import { forgetPasskey, runRequest } from '../ceremonies.ts';
import { Disclosure } from '../disclosure.tsx';
import { passkeysAt, REQUEST_DEFAULTS } from '../options.ts';
import { listPasskeys, type OwnPasskey, watchPasskeys } from '../own-passkeys.ts';
import type { Place } from '../verdict.ts';
import { CeremonyForm, PromptFields, REQUIREMENTS } from './ceremony-form.tsx';
import { Select, Term, useForm } from './controls.tsx';
import { PasskeyList } from './passkey-list.tsx';

export function RequestTab({ place }: { place: Place }): ReactNode {
  const { values, set, choice, text } = useForm(REQUEST_DEFAULTS);
  const passkeys = passkeysAt(place, useSyncExternalStore(watchPasskeys, listPasskeys));
  const status = useRef<HTMLDivElement>(null);
  const forgetting = useAction({
    send(passkey: OwnPasskey) {
      // The Forget button disappears with its passkey, so move the focus to the outcome first.
      status.current?.focus();
      return forgetPasskey(passkey);
    },
    tookEffect: null,
    success: (isSignalled, passkey) => describeForgetting(passkey, isSignalled),
  });
  return (
    <>
      <div ref={status} className="dbg-status" tabIndex={-1}>
        <Outcome of={forgetting} />
      </div>
      {passkeys.length === 0 ? (
        <div className="placeholder dbg-empty">
          <p>The debugger asks only for passkeys that it has created, and has none in this browser.</p>
          <Link className="button primary" href="/app/debugger?tab=create">
            Create one
          </Link>
        </div>
      ) : (
        <CeremonyForm
          action="Authenticate"
          hint="The challenge is random, and only the ticked passkeys are asked for. This signs nobody in."
          empty="Authenticate to see the assertion, checked against the key from its creation."
          run={() => runRequest(place, values)}
        >
          <h2>Request options</h2>
          <PasskeyList passkeys={passkeys} onForget={forgetting.run} {...choice('skippedIds')} />
          <Select label="User verification" options={REQUIREMENTS} {...choice('userVerification')} />
          <div>
            <Disclosure title="Hints and timeout">
              <PromptFields values={values} set={set} />
            </Disclosure>
            <Disclosure title="Extensions">
              <Field
                label="prf input"
                hint="Sent as UTF-8. The same input gives the same secret."
                {...text('prfInput')}
              />
              <Select
                label={<Term>largeBlob</Term>}
                options={['', 'read', 'write']}
                {...choice('largeBlob')}
              />
              {values.largeBlob === 'write' && <Field label="Text to write" {...text('blobText')} />}
            </Disclosure>
          </div>
        </CeremonyForm>
      )}
    </>
  );
}

function describeForgetting({ name }: OwnPasskey, isSignalled?: boolean): ReactNode {
  return (
    <>
      Forgot <span translate="no">{name}</span>
      {isSignalled
        ? ', and asked the browser to remove it. A security key or a phone may keep its copy.'
        : '. This browser cannot be asked to remove it, so delete it in your passkey manager.'}
    </>
  );
}
