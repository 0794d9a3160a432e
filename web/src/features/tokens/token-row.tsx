import type { ReactNode } from 'react';
import type { Token } from '../../../../src/client/index.ts';
import { isNotFound } from '../../api/errors.ts';
import { formatDate } from '../../lib/dates.ts';
import { Outcome } from '../../parts/action-controls.tsx';
import { Amount } from '../../parts/amount.tsx';
import { useAction } from '../../parts/use-action.ts';
import { ConfirmButton } from '../../ui/controls/confirm-button.tsx';
import { UserText } from '../../ui/display/user-text.tsx';
import { LastUse } from '../account/security/last-use.tsx';
import { readTokens, tokensClient } from './queries.ts';
import { SCOPE_TEXTS } from './scopes.ts';

export function TokenRow({ token }: { token: Token }): ReactNode {
  const { id, name, scopes, dailyLimit, limitLeft = 0, dateExpires, dateLastUsed } = token;
  const revoke = useAction({
    send: () => tokensClient.revokeToken(id),
    tookEffect: async () => !(await readTokens()).some((held) => held.id === id),
    success: () => 'The token was revoked.',
    explain: (error) => (isNotFound(error) ? 'That token had already been revoked.' : undefined),
  });
  const expiry = formatDate(dateExpires);
  return (
    <>
      <div className="row">
        <div className="entry-lines">
          <strong>
            <UserText>{name}</UserText>
          </strong>
          <span className="tags">
            {scopes.map((scope) => (
              <span key={scope}>{SCOPE_TEXTS[scope].label}</span>
            ))}
          </span>
          {dailyLimit !== null && (
            <small>
              <Amount of={limitLeft} /> left of <Amount of={dailyLimit} /> a day
            </small>
          )}
          <small>
            <LastUse at={dateLastUsed} />
          </small>
          <small>{dateExpires * 1000 <= Date.now() ? `Expired on ${expiry}` : `Expires on ${expiry}`}</small>
        </div>
        <ConfirmButton
          look="quiet"
          disabled={revoke.isBusy}
          question={
            <>
              Revoke <UserText>{name}</UserText>?
            </>
          }
          consequence="Whatever uses this token stops working at once."
          onConfirm={() => revoke.run()}
        >
          Revoke
        </ConfirmButton>
      </div>
      <Outcome of={revoke} />
    </>
  );
}
