import { type ReactNode, useRef, useState } from 'react';
import {
  type CreatedToken,
  type NewToken,
  TOKEN_LIMITS,
  type TokenScope,
} from '../../../../src/client/index.ts';
import { useSession } from '../../api/session.ts';
import { t } from '../../lib/language/messages.ts';
import { Form } from '../../parts/action-controls.tsx';
import { useAction } from '../../parts/use-action.ts';
import { Checkbox } from '../../ui/controls/checkbox.tsx';
import { Field } from '../../ui/controls/field.tsx';
import { Select } from '../../ui/controls/select.tsx';
import { withReauthentication } from '../passkeys/ceremonies.ts';
import { readTokens, tokensClient } from './queries.ts';
import { SCOPE_TEXTS } from './scopes.ts';

const LIFETIMES = [7, 30, TOKEN_LIMITS.usualDays, TOKEN_LIMITS.mostDays].map((days) => ({
  value: String(days),
  label: t('{days, plural, one {# day} other {# days}}', { days }),
}));

interface TokenFormProps {
  /** The tokens that the page shows. */
  knownIds: number[];
  /** `lost` if the token was made, but the answer did not arrive. */
  onMade(token: CreatedToken | 'lost'): void;
  onCancel(): void;
}

export function TokenForm({ knownIds, onMade, onCancel }: TokenFormProps): ReactNode {
  const { person, currency, hundredthsOf, amountErrorOf } = useSession();
  const [name, setName] = useState('');
  const [scopes, setScopes] = useState<TokenScope[]>(['read']);
  const [typedLimit, setTypedLimit] = useState('');
  const [days, setDays] = useState(String(TOKEN_LIMITS.usualDays));
  const olderIds = useRef(knownIds);
  const offered = (Object.keys(SCOPE_TEXTS) as TokenScope[]).filter(
    (scope) => scope !== 'grant' || person.role === 'organiser',
  );
  const movesMoney = scopes.includes('pay') || scopes.includes('grant');
  const create = useAction({
    send: (wanted: NewToken) => withReauthentication(() => tokensClient.createToken(wanted)),
    tookEffect: async (wanted) =>
      (await readTokens()).some(
        (token) => !olderIds.current.includes(token.id) && token.name === wanted.name,
      ),
    onDone: (token) => onMade(token ?? 'lost'),
    // A token that was made and not shown is no success. The page tells of it.
    success: () => '',
  });

  function submit(): void {
    const wanted = { name: name.trim(), scopes, days: Number(days) };
    const hundredths = hundredthsOf(typedLimit);
    olderIds.current = knownIds;
    if (scopes.length === 0) create.refuse(t('Choose at least one thing that it may do.'));
    else if (!movesMoney) create.run(wanted);
    else if (hundredths) create.run({ ...wanted, dailyLimit: hundredths / 100 });
    else create.refuse(amountErrorOf(typedLimit) || t('Enter a daily limit above 0.'));
  }

  return (
    <Form action={create} submit={t('Make it')} onSubmit={submit} onCancel={onCancel}>
      <Field
        label={t('Name')}
        hint={t('What it is for. Only you see this.')}
        dir="auto"
        autoComplete="off"
        autoFocus
        required
        value={name}
        onChange={(event) => setName(event.target.value)}
      />
      {offered.map((scope) => (
        <Checkbox
          key={scope}
          label={SCOPE_TEXTS[scope].label}
          hint={SCOPE_TEXTS[scope].meaning}
          isChecked={scopes.includes(scope)}
          onChange={(isOn) =>
            setScopes(isOn ? [...scopes, scope] : scopes.filter((other) => other !== scope))
          }
        />
      ))}
      {movesMoney && (
        <Field
          label={t('Daily limit in {currency}', { currency: currency.name })}
          hint={t('The most that it can move in any 24 hours.')}
          inputMode="decimal"
          autoComplete="off"
          required
          value={typedLimit}
          onChange={(event) => setTypedLimit(event.target.value)}
        />
      )}
      <Select label={t('Expires after')} options={LIFETIMES} value={days} onChange={setDays} />
    </Form>
  );
}
