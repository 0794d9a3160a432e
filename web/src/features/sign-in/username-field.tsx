import { useQuery } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { tessera } from '../../api/client.ts';
import { useDebounced } from '../../lib/use-debounced.ts';
import { Field, USERNAME_INPUT } from '../../ui/controls/field.tsx';
import { Icon } from '../../ui/display/icon.tsx';

const RULE = '2 to 50 letters, digits, dots, dashes or underscores.';

interface UsernameFieldProps {
  username: string;
  invite: string;
  onChange(username: string): void;
}

/** Says whether a new username is free. If it cannot find out, it says nothing, and signing up decides. */
export function UsernameField({ username, invite, onChange }: UsernameFieldProps): ReactNode {
  const input = { username: useDebounced(username), invite: useDebounced(invite) };
  const { data } = useQuery({
    queryKey: ['username', input],
    queryFn: () => tessera.checkSignUp(input),
    enabled: input.username.trim().length > 1,
    retry: false,
    gcTime: 0,
    meta: { isOptional: true },
  });
  const verdict = input.username === username ? data : undefined;
  const fault = verdict?.refusal?.field === 'username' ? verdict.refusal.error : undefined;
  const hint = (
    <span
      role="status"
      className="verdict"
      data-good={verdict?.available || undefined}
      data-bad={fault && true}
    >
      {verdict?.available ? (
        <>
          <Icon name="check" /> That username is free.
        </>
      ) : (
        (fault ?? RULE)
      )}
    </span>
  );
  return (
    <Field
      label="Username"
      hint={hint}
      name="username"
      autoComplete="username"
      autoFocus
      required
      aria-invalid={fault !== undefined}
      {...USERNAME_INPUT}
      value={username}
      onChange={(event) => onChange(event.target.value)}
    />
  );
}
