import { type ReactNode, useId, useRef } from 'react';
import { t } from '../../../lib/language/messages.ts';
import { Form } from '../../../parts/action-controls.tsx';
import type { Action } from '../../../parts/use-action.ts';
import { Field } from '../../../ui/controls/field.tsx';
import { inBase64, isTooLarge, type Source, TOO_LARGE } from './source.ts';

interface SourceFormProps {
  reading: Omit<Action, 'run' | 'input'>;
  text: string;
  onType(text: string): void;
  onChoose(source: Source): void;
}

export function SourceForm({ reading, text, onType, onChoose }: SourceFormProps): ReactNode {
  const id = useId();
  const fileInput = useRef<HTMLInputElement>(null);

  function read(chosen: File | undefined): void {
    if (isTooLarge(chosen ?? new Blob([text]))) reading.refuse(TOO_LARGE);
    else if (chosen)
      inBase64(chosen).then(
        (encoded) => onChoose({ file: encoded }),
        () => reading.refuse(t('The file cannot be read. It may have changed or moved, so choose it again.')),
      );
    else if (text.trim()) onChoose({ text });
    else reading.refuse(t('Choose a file, or paste the names.'));
  }

  return (
    <Form
      action={reading}
      submit={reading.isBusy ? t('Reading…') : t('Show the people')}
      onSubmit={() => read(fileInput.current?.files?.[0])}
    >
      <Field
        ref={fileInput}
        label={t('Choose a file')}
        hint={t('Excel (.xlsx), CSV or text, with up to 5,000 people.')}
        type="file"
        className="file-input"
      />
      <div className="field">
        <label htmlFor={id}>{t('Or paste the list')}</label>
        <textarea
          id={id}
          rows={6}
          placeholder={t('Ann Archer\nJosé García', { context: 'two made-up names' })}
          spellCheck={false}
          autoComplete="off"
          value={text}
          onChange={(event) => {
            // What is typed takes the place of the file.
            if (fileInput.current) fileInput.current.value = '';
            onType(event.target.value);
          }}
        />
      </div>
    </Form>
  );
}
