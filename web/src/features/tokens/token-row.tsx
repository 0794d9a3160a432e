import type { ReactNode } from 'react';
import type { Token } from '../../../../src/client/index.ts';
import { isNotFound } from '../../api/errors.ts';
import { formatDate } from '../../lib/dates.ts';
import { t } from '../../lib/language/messages.ts';
import { rich } from '../../lib/language/rich.ts';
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
    success: () => t('The token was revoked.'),
    explain: (error) => (isNotFound(error) ? t('That token had already been revoked.') : undefined),
  });
  const date = formatDate(dateExpires);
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
              {rich('{left} left of {limit} a day', {
                left: <Amount of={limitLeft} />,
                limit: <Amount of={dailyLimit} />,
              })}
            </small>
          )}
          <small>
            <LastUse at={dateLastUsed} />
          </small>
          <small>
            {dateExpires * 1000 <= Date.now()
              ? t('Expired on {date}', { date })
              : t('Expires on {date}', { date })}
          </small>
        </div>
        <ConfirmButton
          look="quiet"
          disabled={revoke.isBusy}
          question={rich('Revoke {name}?', { name: <UserText>{name}</UserText> })}
          consequence={t('Whatever uses this token stops working at once.')}
          onConfirm={() => revoke.run()}
        >
          {t('Revoke')}
        </ConfirmButton>
      </div>
      <Outcome of={revoke} />
    </>
  );
}
