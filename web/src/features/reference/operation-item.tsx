import type { ReactNode } from 'react';
import { Icon } from '../../ui/display/icon.tsx';
import type { Detail, Match } from './filter.ts';
import { Identifier } from './identifier.tsx';
import type { Operation } from './openapi.ts';
import { OperationDetails } from './operation-details.tsx';
import { Prose } from './prose.tsx';

const MAX_REASONS = 4;

interface OperationItemProps {
  operation: Match;
  isOpen: boolean;
  onToggle(): void;
}

export function OperationItem({ operation, isOpen, onToggle }: OperationItemProps): ReactNode {
  const { operationId, method, path, summary = operationId } = operation;
  return (
    <li id={operationId} className="reference-operation">
      <h3>
        <button type="button" aria-expanded={isOpen} onClick={onToggle}>
          <span className="reference-method" data-method={method} translate="no">
            {method}
          </span>{' '}
          <span className="reference-path">
            {[...path.matchAll(/\/[^/]*/g)].map(({ 0: segment, index }) => (
              <Identifier key={index}>{segment}</Identifier>
            ))}
          </span>{' '}
          <span className="reference-summary">
            <Prose text={summary} />
          </span>{' '}
          <Access operation={operation} />
          <Icon name="onward" />
        </button>
      </h3>
      {operation.reasons.length > 0 && <Reasons reasons={operation.reasons} />}
      {isOpen && <OperationDetails operation={operation} />}
    </li>
  );
}

function Reasons({ reasons }: { reasons: Detail[] }): ReactNode {
  return (
    <ul className="reference-reasons" aria-label="Matches">
      {reasons.slice(0, MAX_REASONS).map(({ kind, name }) => (
        <li key={`${kind} ${name}`}>
          <Prose text={`${kind} \`${name}\``} />
        </li>
      ))}
      {reasons.length > MAX_REASONS && <li>{`and ${reasons.length - MAX_REASONS} more`}</li>}
    </ul>
  );
}

function Access({ operation }: { operation: Operation }): ReactNode {
  if (!operation.security?.length) return <span className="reference-access">No sign-in</span>;
  const needsCheck = operation['x-recent-passkey-check'];
  return (
    <span className="reference-access" data-strict={needsCheck}>
      <Icon name={needsCheck ? 'key' : 'private'} /> {needsCheck ? 'Fresh passkey check' : 'Sign-in'}
    </span>
  );
}
