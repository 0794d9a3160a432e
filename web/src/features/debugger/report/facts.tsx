import type { ReactNode } from 'react';
import { ALGORITHM_NAMES, type DecodedValue } from '../../../../../src/webauthn/index.ts';
import { CopyButton } from '../../../ui/controls/copy-button.tsx';
import { UserText } from '../../../ui/display/user-text.tsx';
import { describeBytes } from '../bytes.ts';
import { Disclosure } from '../disclosure.tsx';

export function nameAlgorithm(id: number | undefined): string {
  return id === undefined ? 'unknown' : `${ALGORITHM_NAMES[id] ?? 'unknown'} (${id})`;
}

export function Part({ title, children }: { title: string; children: ReactNode }): ReactNode {
  return (
    <div className="card stack">
      <h2>{title}</h2>
      {children}
    </div>
  );
}

export function Facts({ children }: { children: ReactNode }): ReactNode {
  return <dl className="dbg-facts">{children}</dl>;
}

/** Shows nothing for a value that is absent. */
export function Fact({
  name,
  value,
  note,
  isNameVerbatim,
}: {
  name: string;
  value?: DecodedValue;
  note?: ReactNode;
  /** The name comes from the response, and is not a label of ours. */
  isNameVerbatim?: boolean;
}): ReactNode {
  if (value === undefined) return null;
  const text = spell(value);
  return (
    <div>
      <dt translate={isNameVerbatim ? 'no' : undefined}>
        <UserText>{name}</UserText>
      </dt>
      <dd>
        <code translate="no" data-unbroken={!text.includes(' ')}>
          <UserText>{text}</UserText>
        </code>
        {note && <small>{note}</small>}
      </dd>
    </div>
  );
}

export function BytesFact({ name, value }: { name: string; value?: string }): ReactNode {
  const { length, text } = describeBytes(value ?? '');
  const note = text ? (
    <>
      {length}, as text: <span translate="no">{text}</span>
    </>
  ) : (
    length
  );
  return <Fact name={name} value={value} note={value && note} />;
}

function spell(value: DecodedValue): string {
  if (typeof value === 'string') return value || '(empty)';
  const isWordList =
    Array.isArray(value) && value.length > 0 && value.every((item) => typeof item === 'string');
  return isWordList ? value.join(', ') : JSON.stringify(value, null, 2);
}

/** Text or JSON, folded away, with a button to copy it. */
export function Source({ title, value }: { title: string; value: unknown }): ReactNode {
  const text = typeof value === 'string' ? value : JSON.stringify(value, null, 2);
  return (
    <Disclosure title={title}>
      <div className="dbg-small-actions">
        <CopyButton text={text} subject={title} />
      </div>
      <pre translate="no" className="dbg-source">
        {text}
      </pre>
    </Disclosure>
  );
}
