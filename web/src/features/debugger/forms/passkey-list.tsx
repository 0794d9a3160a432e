import type { ReactNode } from 'react';
import { Button } from '../../../ui/controls/button.tsx';
import { Checkbox } from '../../../ui/controls/checkbox.tsx';
import { List } from '../../../ui/display/list.tsx';
import { MAX_PASSKEYS, type OwnPasskey } from '../own-passkeys.ts';
import { nameAlgorithm } from '../report/facts.tsx';

interface PasskeyListProps {
  passkeys: OwnPasskey[];
  /** The ids that are not ticked. */
  value: string[];
  onChange(skippedIds: string[]): void;
  onForget(passkey: OwnPasskey): void;
}

export function PasskeyList({ passkeys, value: skipped, onChange, onForget }: PasskeyListProps): ReactNode {
  return (
    <fieldset className="field">
      <legend>Passkeys to ask for</legend>
      <List label="Test passkeys" look="plain" items={passkeys}>
        {(passkey) => {
          const { id, name, algorithm, counter, transports } = passkey;
          return (
            <div className="dbg-passkey">
              <div translate="no">
                <Checkbox
                  label={name}
                  hint={[nameAlgorithm(algorithm), ...transports, `counter ${counter}`].join(' · ')}
                  isChecked={!skipped.includes(id)}
                  onChange={(isAsked) =>
                    onChange(isAsked ? skipped.filter((other) => other !== id) : [...skipped, id])
                  }
                />
              </div>
              <Button isGuarded look="danger" aria-label={`Forget ${name}`} onClick={() => onForget(passkey)}>
                Forget
              </Button>
            </div>
          );
        }}
      </List>
      <small>
        {passkeys.length} of at most {MAX_PASSKEYS}, kept in this browser.
      </small>
    </fieldset>
  );
}
