import { useMutation } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { Button } from './button.tsx';
import { Icon } from './icon.tsx';

export function CopyButton({ text, label = 'Copy' }: { text: string; label?: string }): ReactNode {
  const copy = useMutation({
    mutationFn: async (wanted: string) => navigator.clipboard.writeText(wanted),
    gcTime: 0,
  });
  const isCopied = copy.isSuccess && copy.variables === text;
  return (
    <Button aria-live="polite" onClick={() => copy.mutate(text)}>
      <Icon name={isCopied ? 'check' : 'copy'} />
      {isCopied ? 'Copied' : copy.isError ? 'Copying is not allowed here' : label}
    </Button>
  );
}
