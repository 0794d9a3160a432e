import { useQuery } from '@tanstack/react-query';
import { type ReactNode, useState } from 'react';
import type { InviteWelcome, SignUpVerdict } from '../../../../src/client/index.ts';
import { tessera } from '../../api/client.ts';
import { loadWording, wordingOf } from '../../api/errors.ts';
import { t } from '../../lib/language/messages.ts';
import { useDebounced } from '../../lib/use-debounced.ts';
import { Button } from '../../ui/controls/button.tsx';
import { CODE_INPUT, Field, USERNAME_INPUT } from '../../ui/controls/field.tsx';
import { Icon } from '../../ui/display/icon.tsx';

const USERNAME_RULE = t('2 to 50 letters (A to Z), digits, dots, dashes or underscores.');

/** Whether signing up would work, once typing pauses. If it cannot find out, it gives nothing, and signing up decides. */
function useVerdict(username: string, invite: string): SignUpVerdict | undefined {
  const input = { username: useDebounced(username), invite: useDebounced(invite) };
  const isCurrent = username.trim().length > 1 && input.username === username && input.invite === invite;
  const { data } = useQuery({
    queryKey: ['sign-up', input],
    async queryFn() {
      const verdict = await tessera.checkSignUp(input);
      if (verdict.refusal) await loadWording();
      return verdict;
    },
    enabled: isCurrent,
    retry: false,
    gcTime: 0,
    meta: { isOptional: true },
  });
  return isCurrent ? data : undefined;
}

interface FieldProps {
  value: string;
  onChange(value: string): void;
}

/** @param isShared The browser must then not keep the username, to suggest it to the next person. */
export function UsernameField({
  value,
  invite,
  isShared,
  onChange,
}: FieldProps & { invite: string; isShared: boolean }): ReactNode {
  const verdict = useVerdict(value, invite);
  const refusal = verdict?.refusal;
  const fault = refusal?.field === 'username' ? wordingOf(refusal, refusal.error) : undefined;
  return (
    <Field
      label={t('Username')}
      hint={
        <Verdict fault={fault} praise={verdict?.available ? t('That username is free.') : undefined}>
          {USERNAME_RULE}
        </Verdict>
      }
      name="username"
      autoComplete={isShared ? 'off' : 'username'}
      autoFocus
      required
      aria-invalid={fault !== undefined}
      {...USERNAME_INPUT}
      value={value}
      onChange={(event) => onChange(event.target.value)}
    />
  );
}

interface InviteFieldProps extends FieldProps {
  state: InviteWelcome['state'] | undefined;
  isNeeded: boolean;
  /** The form's own message says so already. */
  isRefused: boolean;
}

const INVITE_FAULTS = {
  open: undefined,
  used: t('This invite has already been used. If that was you, sign in. If not, ask for a new one.'),
  unknown: t('This invite is mistyped, used up or expired. Correct it, or ask for a new one.'),
};

/** Where no invite is needed, a button stands in its place until there is one. */
export function InviteField({ value, state, isNeeded, isRefused, onChange }: InviteFieldProps): ReactNode {
  const [isOpened, setIsOpened] = useState(false);
  if (!isNeeded && !isOpened && value === '') {
    return (
      <Button look="text" onClick={() => setIsOpened(true)}>
        {t('I have an invite code')}
      </Button>
    );
  }
  const fault = state && !isRefused ? INVITE_FAULTS[state] : undefined;
  const advice = isNeeded ? fault : fault && `${fault} ${t('Without one, you join with no name or group.')}`;
  return (
    <Field
      label={t('Invite code')}
      hint={<Verdict fault={advice}>{t('From your card, or from whoever runs this site.')}</Verdict>}
      autoComplete="off"
      autoFocus={isOpened}
      required={isNeeded}
      aria-invalid={fault !== undefined}
      {...CODE_INPUT}
      value={value}
      onChange={(event) => {
        setIsOpened(true);
        onChange(event.target.value);
      }}
    />
  );
}

/** A field's hint, which gives way to a fault or to praise. It changes as one types, so it must not scroll the page. */
function Verdict({
  fault,
  praise,
  children,
}: {
  fault?: string;
  praise?: string;
  children: string;
}): ReactNode {
  return (
    <span role="status" className="verdict" data-good={praise && true} data-bad={fault && true}>
      {praise && <Icon name="check" />} {praise ?? fault ?? children}
    </span>
  );
}
