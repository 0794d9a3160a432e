import { keepPreviousData, useQuery } from '@tanstack/react-query';
import { type ReactNode, useEffect, useRef, useState, useSyncExternalStore } from 'react';
import { Button } from '../../../ui/controls/button.tsx';
import { Checkbox } from '../../../ui/controls/checkbox.tsx';
import { Field, TextArea } from '../../../ui/controls/field.tsx';
import { Message } from '../../../ui/display/message.tsx';
import { checkPaste, type KnownKey, keyOfRegistration, NO_EXPECTATIONS } from '../check-paste.ts';
import { Disclosure } from '../disclosure.tsx';
import examples from '../examples.json';
import { listPasskeys, watchPasskeys } from '../own-passkeys.ts';
import { MAX_PASTE_CHARACTERS } from '../read-paste.ts';
import { ReportView } from '../report/report-view.tsx';
import { useForm } from './controls.tsx';

const EXAMPLE_KEY: KnownKey = { source: 'that of the example registration', credential: examples.credential };

export function PasteTab(): ReactNode {
  const { values, set, reset, check, text } = useForm({ pasted: '', ...NO_EXPECTATIONS });
  // Kept apart from the debugger's own passkeys: a pasted credential may be an account's.
  const [pastedKey, setPastedKey] = useState<KnownKey>();
  const own = useSyncExternalStore(watchPasskeys, listPasskeys);
  const keys = [
    ...own.map((credential) => ({ source: `that of ${credential.name}`, credential })),
    ...(pastedKey ? [pastedKey] : []),
    EXAMPLE_KEY,
  ];
  const isEmpty = values.pasted.trim() === '';
  const { data: report, error } = useQuery({
    queryKey: ['debugger', values, keys],
    queryFn: () => checkPaste(values.pasted, values, keys),
    enabled: !isEmpty,
    placeholderData: isEmpty ? undefined : keepPreviousData,
    staleTime: 'static',
    gcTime: 0,
    meta: { isOptional: true },
  });
  const result = useRef<HTMLElement>(null);
  // On a phone the verdict is below the form. It comes into view for a new response, but not while someone types.
  const isNewResponse = useRef(false);
  useEffect(() => {
    if (report && isNewResponse.current)
      result.current?.firstElementChild?.scrollIntoView({ block: 'nearest' });
    isNewResponse.current = false;
  }, [report, error]);
  useEffect(() => {
    const key = report && keyOfRegistration(report.decoded);
    if (key) setPastedKey(key);
  }, [report]);

  function clear(): void {
    reset();
    setPastedKey(undefined);
  }

  function showExample(response: object): void {
    isNewResponse.current = true;
    reset();
    set('pasted', JSON.stringify(response, null, 2));
  }

  return (
    <div className="dbg-columns">
      <div className="card stack">
        <h2>Paste a response</h2>
        <TextArea
          label="Response"
          hint={`A registration or an assertion as JSON, in base64url or base64. Text around it is ignored. Up to ${MAX_PASTE_CHARACTERS.toLocaleString('en')} characters.`}
          rows={8}
          onPaste={() => {
            isNewResponse.current = true;
          }}
          {...text('pasted')}
        />
        <div className="dbg-small-actions">
          <Button onClick={() => showExample(examples.registration)}>Example registration</Button>
          <Button onClick={() => showExample(examples.assertion)}>Example assertion</Button>
          <Button look="quiet" onClick={clear}>
            Clear
          </Button>
        </div>
        <div>
          <Disclosure title="Expectations">
            <small>What your server expects. What you leave empty is not checked.</small>
            <Field label="Challenge" placeholder="base64url" {...text('challenge')} />
            <Field label="Origin" placeholder="https://example.com" {...text('origin')} />
            <Field label="RP ID" placeholder="example.com" {...text('rpId')} />
            <Field
              label="Public key"
              hint="For an assertion: COSE, in base64url. Not needed if you paste its registration first."
              {...text('publicKey')}
            />
            <Field
              label="User handle"
              hint="For an assertion: the user id of the passkey's owner, in base64url."
              {...text('userHandle')}
            />
            <Field label="Stored counter" type="number" min={0} {...text('counter')} />
            <Checkbox label="Require user verification" {...check('requiresVerification')} />
            <Checkbox label="Allow a cross-origin frame" {...check('allowsFrame')} />
            <Checkbox label="Conditional create" hint="Needs no user presence." {...check('isConditional')} />
          </Disclosure>
          <Disclosure title="Attestation trust">
            <TextArea
              label="Trusted roots"
              hint="As PEM. They replace the built-in roots."
              rows={4}
              {...text('roots')}
            />
            <Field
              label="Judge certificates at"
              hint="In UTC, for an old capture. Empty means now."
              type="datetime-local"
              {...text('time')}
            />
          </Disclosure>
        </div>
      </div>
      <section ref={result} className="stack dbg-result" aria-label="Result">
        {report && <ReportView report={report} />}
        <Message>{error?.message}</Message>
        {!report && !error && (
          <p className="placeholder dbg-empty" role="status">
            {isEmpty ? 'Paste a response, or try an example, to see it decoded and verified.' : 'Verifying…'}
          </p>
        )}
      </section>
    </div>
  );
}
