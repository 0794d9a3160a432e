import { useQuery } from '@tanstack/react-query';
import { type ReactNode, useState } from 'react';
import type { CreatedToken } from '../../../../src/client/index.ts';
import { useSession } from '../../api/session.ts';
import { t } from '../../lib/language/messages.ts';
import { rich } from '../../lib/language/rich.ts';
import { QueryList } from '../../parts/query-list.tsx';
import { Button } from '../../ui/controls/button.tsx';
import { Empty } from '../../ui/display/empty.tsx';
import { Message } from '../../ui/display/message.tsx';
import { AccountSection } from '../account/section.tsx';
import { NewSecret } from './new-secret.tsx';
import { tokensQuery } from './queries.ts';
import { TokenForm } from './token-form.tsx';
import { TokenRow } from './token-row.tsx';

export default function TokensPage(): ReactNode {
  const query = useQuery(tokensQuery(useSession().person.id));
  const [step, setStep] = useState<'form' | 'lost' | CreatedToken>();
  const close = (): void => setStep(undefined);
  const knownIds = query.data?.map(({ id }) => id);
  return (
    <AccountSection
      title={t('Tokens')}
      lead={t(
        'A token lets a program, such as a bot, act for you and your shared accounts, within the limits that you set.',
      )}
    >
      <Message tone="doubt">
        {step === 'lost' &&
          t('The token was made, but did not reach this page. Revoke it, and make another.')}
      </Message>
      {typeof step === 'object' && (
        <NewSecret text={step.token} onDone={close}>
          {rich(
            '<strong>Copy it now: it is shown only once.</strong> Whoever has it can use it without your passkey.',
          )}
        </NewSecret>
      )}
      {step === 'form' && <TokenForm knownIds={knownIds ?? []} onMade={setStep} onCancel={close} />}
      {knownIds && (!step || step === 'lost') && (
        <Button onClick={() => setStep('form')}>{t('Make a token')}</Button>
      )}
      <QueryList
        query={query}
        label={t('Tokens')}
        whenEmpty={<Empty icon="brackets">{t('You have no tokens.')}</Empty>}
      >
        {(token) => <TokenRow token={token} />}
      </QueryList>
    </AccountSection>
  );
}
