import { useMutation } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { t } from '../../lib/language/messages.ts';
import { Icon } from '../display/icon.tsx';
import { Button } from './button.tsx';

interface CopyButtonProps {
  text: string;
  label?: string;
  /** Tells screen readers what is copied, on a page with several of these buttons. */
  subject?: string;
}

export function CopyButton({ text, label = t('Copy'), subject }: CopyButtonProps): ReactNode {
  const copy = useMutation({
    mutationFn: async (wanted: string) => navigator.clipboard.writeText(wanted),
    gcTime: 0,
  });
  const isCopied = copy.isSuccess && copy.variables === text;
  return (
    <Button aria-live="polite" onClick={() => copy.mutate(text)} onBlur={copy.reset}>
      <Icon name={isCopied ? 'check' : 'copy'} />
      {isCopied ? t('Copied') : copy.isError ? t('The browser would not copy') : label}
      {subject && <span className="visually-hidden">{subject}</span>}
    </Button>
  );
}
