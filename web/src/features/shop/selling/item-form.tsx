import type { ReactNode } from 'react';
import { type Item, type ItemChanges, SHOP_LIMITS } from '../../../../../src/client/index.ts';
import { useSession } from '../../../api/session.ts';
import { t } from '../../../lib/language/messages.ts';
import { rich } from '../../../lib/language/rich.ts';
import { useEdits } from '../../../lib/use-edits.ts';
import { Form } from '../../../parts/action-controls.tsx';
import { type ActionOptions, useAction } from '../../../parts/use-action.ts';
import { Field, TextArea } from '../../../ui/controls/field.tsx';

interface ItemFormProps extends Pick<ActionOptions<ItemChanges, Item>, 'send' | 'tookEffect' | 'success'> {
  /** Absent for a new one. */
  item?: Item;
  submit: string;
  onCancel?(): void;
}

/** It sends only the fields that were changed, so a new price does not undo the sales that were made meanwhile. */
export function ItemForm({ item, submit, onCancel, ...saving }: ItemFormProps): ReactNode {
  const { currency, formatForInput, hundredthsOf, amountErrorOf } = useSession();
  const { values, changes, set, reset } = useEdits({
    name: item?.name ?? '',
    price: item ? formatForInput(item.price) : '',
    stock: String(item?.stock ?? ''),
    description: item?.description ?? '',
  });
  const save = useAction({ ...saving, onDone: reset });

  function send(): void {
    const { price, stock, ...texts } = changes;
    const hundredths = hundredthsOf(values.price);
    if (!hundredths) save.refuse(amountErrorOf(values.price) ?? t('Enter a price above 0.'));
    else
      save.run({
        ...texts,
        ...(price !== undefined && { price: hundredths / 100 }),
        ...(stock !== undefined && { stock: stock === '' ? null : Number(stock) }),
      });
  }
  const fieldFor = (name: keyof typeof values) => ({
    value: values[name],
    readOnly: save.isBusy,
    autoComplete: 'off',
    onChange: (event: { target: { value: string } }) => set(name, event.target.value),
  });

  return (
    <Form action={save} submit={submit} onSubmit={send} onCancel={onCancel} cancelLabel={t('Close')}>
      <Field label={t('Name')} dir="auto" required {...fieldFor('name')} />
      <Field
        label={rich('Price in {currency}', { currency: <bdi>{currency.name}</bdi> })}
        inputMode="decimal"
        placeholder={formatForInput(0)}
        required
        {...fieldFor('price')}
      />
      <Field
        label={t('Stock (optional)')}
        hint={t('How many are left to sell. Leave it empty if they never run out.')}
        type="number"
        inputMode="numeric"
        min={0}
        max={SHOP_LIMITS.stock}
        {...fieldFor('stock')}
      />
      <TextArea label={t('Description (optional)')} dir="auto" rows={3} {...fieldFor('description')} />
    </Form>
  );
}
