import { useQuery } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import type { SignUpVerdict } from '../../../../src/client/index.ts';
import { tessera } from '../../api/client.ts';
import { useDebounced } from '../../lib/use-debounced.ts';
import { CODE_INPUT, Field, USERNAME_INPUT } from '../../ui/controls/field.tsx';
import { Icon } from '../../ui/display/icon.tsx';
import { codeIn } from './use-invite.ts';

const USERNAME_RULE = '2 to 50 letters, digits, dots, dashes or underscores.';

/** Whether signing up would work, once typing pauses. If it cannot find out, it gives nothing, and signing up decides. */
function useVerdict(username: string, invite: string, isAsked: boolean): SignUpVerdict | undefined {
  const input = { username: useDebounced(username), invite: useDebounced(invite) };
  const isCurrent = isAsked && input.username === username && input.invite === invite;
  const { data } = useQuery({
    queryKey: ['sign-up', input],
    queryFn: () => tessera.checkSignUp(input),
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
  const verdict = useVerdict(value, invite, value.trim().length > 1);
  const fault = verdict?.refusal?.field === 'username' ? verdict.refusal.error : undefined;
  return (
    <Field
      label="Username"
      hint={
        <Verdict fault={fault} praise={verdict?.available ? 'That username is free.' : undefined}>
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

/** @param isRefused The form's own message says so already. */
export function InviteField({ value, isRefused, onChange }: FieldProps & { isRefused: boolean }): ReactNode {
  // The server judges the invite before the username, so it needs none.
  const refusal = useVerdict('', codeIn(value), value.trim() !== '' && !isRefused)?.refusal;
  const fault =
    refusal?.code === 'invalid_invite' ? `${refusal.error} Correct it, or ask for a new one.` : undefined;
  return (
    <Field
      label="Invite code"
      hint={<Verdict fault={fault}>From whoever runs this site.</Verdict>}
      autoComplete="off"
      required
      aria-invalid={fault !== undefined}
      {...CODE_INPUT}
      value={value}
      onChange={(event) => onChange(event.target.value)}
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
