import { type ReactNode, useRef, useState } from 'react';
import { type CreatedWebhook, WEBHOOK_LIMITS } from '../../../../src/client/index.ts';
import { t } from '../../lib/language/messages.ts';
import { Form } from '../../parts/action-controls.tsx';
import { useAction } from '../../parts/use-action.ts';
import { Field } from '../../ui/controls/field.tsx';
import { withReauthentication } from '../passkeys/ceremonies.ts';
import { readWebhooks, webhooksClient } from './queries.ts';

interface WebhookFormProps {
  /** The webhooks that the page shows. */
  knownIds: number[];
  /** `lost` if the webhook was added, but the answer did not arrive. */
  onAdded(webhook: CreatedWebhook | 'lost'): void;
  onCancel(): void;
}

/** As the server stores it. */
function normalised(url: string): string {
  return Object.assign(new URL(url), { hash: '' }).href;
}

export function WebhookForm({ knownIds, onAdded, onCancel }: WebhookFormProps): ReactNode {
  const [typed, setTyped] = useState('');
  const olderIds = useRef(knownIds);
  const add = useAction({
    send: (url: string) => withReauthentication(() => webhooksClient.createWebhook({ url })),
    tookEffect: async (url) =>
      (await readWebhooks()).some(
        (held) => !olderIds.current.includes(held.id) && held.url === normalised(url),
      ),
    onDone: (webhook) => onAdded(webhook ?? 'lost'),
    // A webhook whose secret was not shown is no success. The page tells of it.
    success: () => '',
  });

  function submit(): void {
    olderIds.current = knownIds;
    add.run(typed.trim());
  }

  return (
    <Form action={add} submit={t('Add it')} onSubmit={submit} onCancel={onCancel}>
      <Field
        label={t('Web address')}
        hint={t(
          'A public https address. Whoever runs it will see your notifications, with amounts and notes.',
        )}
        type="url"
        dir="ltr"
        maxLength={WEBHOOK_LIMITS.urlCharacters}
        autoComplete="off"
        autoFocus
        required
        value={typed}
        onChange={(event) => setTyped(event.target.value)}
      />
    </Form>
  );
}
