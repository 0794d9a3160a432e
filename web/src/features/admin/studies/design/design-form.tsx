import { type ReactNode, useState } from 'react';
import { Redirect } from 'wouter';
import { type NewStudy, type Study, TesseraError } from '../../../../../../src/client/index.ts';
import { useSession } from '../../../../api/session.ts';
import { tabValue, useTabValue } from '../../../../lib/tab-storage.ts';
import { Form } from '../../../../parts/action-controls.tsx';
import { type ActionOptions, useAction } from '../../../../parts/use-action.ts';
import { ConfirmButton } from '../../../../ui/controls/confirm-button.tsx';
import { Caution } from '../../../../ui/display/caution.tsx';
import { SignUpCaution } from '../cautions.tsx';
import { pathOf } from '../wording.ts';
import { DesignFields } from './design-fields.tsx';
import type { Draft } from './draft.ts';
import { type Mistake, MistakeContext, revealMistake } from './mistakes.tsx';
import { DraftMistake, toDesign } from './to-design.ts';
import '../studies.css';
import { t } from '../../../../lib/language/messages.ts';

interface DesignFormProps {
  /** Tells this form's draft from the tab's others. */
  draftName: string;
  /** What the form shows until it is edited. */
  start: Draft;
  /** The study that it changes, if it makes no new one. */
  study?: Study;
  submit: string;
  saving: Pick<ActionOptions<NewStudy, Study>, 'send' | 'tookEffect' | 'ifReplyLost'>;
}

export function DesignForm({ draftName, start, study, submit, saving }: DesignFormProps): ReactNode {
  const session = useSession();
  // Not translated: it is a key in storage.
  const [edits, setEdits] = useTabValue(tabValue<Partial<Draft>>(`${session.me.id} draft of ${draftName}`));
  const [mistake, setMistake] = useState<Mistake>();
  const [savedId, setSavedId] = useState<number>();
  const fixed = study && study.joinedCount > 0 ? study : undefined;
  const { arms, tasks, confederates, seed, ...alwaysOpen } = edits ?? {};
  const draft = { ...start, ...(fixed ? alwaysOpen : edits) };

  const save = useAction({
    ...saving,
    onDone(saved) {
      setEdits(undefined);
      setSavedId((saved ?? study)?.id);
    },
    explain(error) {
      // Once someone has joined, the field that this refusal names leaves the form.
      if (error instanceof TesseraError && error.code !== 'study_started') setMistake(revealMistake(error));
      return undefined;
    },
  });

  function change(changed: Partial<Draft> | undefined): void {
    setEdits(changed);
    setMistake(undefined);
    save.clear();
  }

  function edit(changed: Draft): void {
    const touched = Object.entries(changed).filter(([name, value]) => value !== draft[name as keyof Draft]);
    change({ ...edits, ...Object.fromEntries(touched) });
  }

  function send(): void {
    setMistake(undefined);
    try {
      save.run(toDesign(draft, session));
    } catch (error) {
      if (!(error instanceof DraftMistake)) throw error;
      setMistake(revealMistake(error));
    }
  }

  if (savedId !== undefined) return <Redirect replace to={pathOf(savedId)} />;
  return (
    <MistakeContext value={mistake}>
      <SignUpCaution />
      {fixed && (arms || tasks || confederates || seed !== undefined) && (
        <Caution>
          {t(
            'Someone has joined meanwhile, so your changes to the arms, tasks, confederates or seed cannot be saved.',
          )}
        </Caution>
      )}
      <Form isPlain action={mistake ? { ...save, notice: undefined } : save} submit={submit} onSubmit={send}>
        <DesignFields fixed={fixed} value={draft} onChange={edit} />
      </Form>
      {edits && (
        <ConfirmButton
          look="text"
          question={t('Discard what you have changed here?')}
          consequence={t('This tab keeps it until you save or discard it.')}
          onConfirm={() => change(undefined)}
        >
          {t('Discard the draft')}
        </ConfirmButton>
      )}
    </MistakeContext>
  );
}
