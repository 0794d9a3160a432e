import { type ReactNode, useRef, useState } from 'react';
import { useMay } from '../../api/permissions.ts';
import { Button } from '../../ui/controls/button.tsx';
import { type Reported, ReportForm } from './report-form.tsx';

/** A quiet button, and the form that it opens. The form needs the whole width, so the caller places each. */
export function useReporting(reported: Reported, label: string): { button: ReactNode; form: ReactNode } {
  const [isOpen, setIsOpen] = useState(false);
  const button = useRef<HTMLButtonElement>(null);
  const mayReport = useMay('socialize');
  function close(): void {
    setIsOpen(false);
    button.current?.focus();
  }
  return {
    button: mayReport && (
      <Button ref={button} look="text" aria-expanded={isOpen} onClick={() => setIsOpen(!isOpen)}>
        {label}
      </Button>
    ),
    form: isOpen && <ReportForm reported={reported} onCancel={close} />,
  };
}
