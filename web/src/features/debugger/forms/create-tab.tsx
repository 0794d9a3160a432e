import type { ReactNode } from 'react';
import { SUPPORTED_ALGORITHM_IDS } from '../../../../../src/webauthn/index.ts';
import { Checkbox } from '../../../ui/controls/checkbox.tsx';
import { Field } from '../../../ui/controls/field.tsx';
import { runCreation } from '../ceremonies.ts';
import { Disclosure } from '../disclosure.tsx';
import { CREATION_DEFAULTS } from '../options.ts';
import { nameAlgorithm } from '../report/facts.tsx';
import type { Place } from '../verdict.ts';
import { CeremonyForm, PromptFields, REQUIREMENTS } from './ceremony-form.tsx';
import { Ranking, Select, Term, useForm } from './controls.tsx';

const PROTECTIONS = [
  '',
  'userVerificationOptional',
  'userVerificationOptionalWithCredentialIDList',
  'userVerificationRequired',
] as const;

export function CreateTab({ place }: { place: Place }): ReactNode {
  const { values, set, choice, check, text } = useForm(CREATION_DEFAULTS);
  return (
    <CeremonyForm
      action="Create a test passkey"
      hint={
        <>
          It is made for <Term>{place.rpId}</Term> with a random challenge and user id, and is named “
          <Term>Debugger test</Term>”. It opens no account. Forget it under Authenticate when you are done.
        </>
      }
      empty="Create a test passkey to see its client data, flags, key and attestation."
      run={() => runCreation(place, values)}
    >
      <h2>Creation options</h2>
      <div className="dbg-pairs">
        <Select label="User verification" options={REQUIREMENTS} {...choice('userVerification')} />
        <Select label="Resident key" options={REQUIREMENTS} {...choice('residentKey')} />
        <Select label="Attachment" options={['', 'platform', 'cross-platform']} {...choice('attachment')} />
        <Select
          label="Attestation"
          options={['none', 'indirect', 'direct', 'enterprise']}
          {...choice('attestation')}
        />
      </div>
      <Checkbox label="Exclude the debugger's passkeys" {...check('excludesOwn')} />
      <div>
        <Disclosure title="Algorithms">
          <Ranking
            legend="Offered and accepted"
            options={SUPPORTED_ALGORITHM_IDS}
            labelOf={nameAlgorithm}
            {...choice('algorithms')}
          />
        </Disclosure>
        <Disclosure title="Hints and timeout">
          <PromptFields values={values} set={set} />
        </Disclosure>
        <Disclosure title="Extensions">
          <Checkbox
            label={<Term>credProps</Term>}
            hint="Tells whether the passkey is discoverable."
            {...check('credProps')}
          />
          <Checkbox label={<Term>prf</Term>} hint="Lets the passkey derive secrets." {...check('prf')} />
          {values.prf && <Field label="prf input" hint="Optional. Sent as UTF-8." {...text('prfInput')} />}
          <Select
            label={<Term>largeBlob</Term>}
            options={['', 'preferred', 'required']}
            {...choice('largeBlob')}
          />
          <Select label={<Term>credProtect</Term>} options={PROTECTIONS} {...choice('credProtect')} />
          {values.credProtect && (
            <Checkbox label="Fail without credProtect" {...check('enforcesCredProtect')} />
          )}
        </Disclosure>
      </div>
    </CeremonyForm>
  );
}
