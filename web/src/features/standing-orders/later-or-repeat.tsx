import { type ReactNode, Suspense } from 'react';
import { t } from '../../lib/language/messages.ts';
import { onDemand } from '../../lib/language/on-demand.ts';
import { Button } from '../../ui/controls/button.tsx';
import { Loading } from '../../ui/display/loading.tsx';
import { draftOfSchedule, firstSchedule, type ScheduleDraft } from './schedule-draft.ts';

const ScheduleFields = onDemand(() => import('./schedule-fields.tsx'));

interface LaterOrRepeatProps {
  /** Without one, the form is for now. */
  draft: ScheduleDraft | undefined;
  onChange(draft: ScheduleDraft | undefined): void;
}

/** Turns a form's payment, request, grant or charge into a standing order. The fields are loaded when it is pressed. */
export function LaterOrRepeat({ draft, onChange }: LaterOrRepeatProps): ReactNode {
  return (
    <>
      <Button look="text" onClick={() => onChange(draft ? undefined : draftOfSchedule(firstSchedule()))}>
        {draft ? t('Send now instead') : t('Later or repeat')}
      </Button>
      {draft && (
        <Suspense fallback={<Loading />}>
          <ScheduleFields draft={draft} onChange={onChange} />
        </Suspense>
      )}
    </>
  );
}
