import { invalidField } from '../../api/errors.ts';
import type { Accounts } from '../accounts.ts';
import { checkPasskeyLimit } from '../passkeys/passkeys.ts';
import { credentialExists, noSuchUser } from '../refusals.ts';
import { logOperatorEvent, passkeyAsSubject } from '../security-log.ts';
import { DuplicateRecordError } from '../store/store.ts';
import { type ForeignCredential, readForeignCredential, type UnownedPasskey } from './stored-credentials.ts';

/** Stores all of the credentials or none. Those that the user already has stay as they are, counters included. */
export async function importPasskeys(
  { store, metadata }: Accounts,
  userId: number,
  credentials: readonly ForeignCredential[],
): Promise<{ imported: number }> {
  if (!Array.isArray(credentials)) throw invalidField('credentials', 'be a list');
  const passkeys: UnownedPasskey[] = [];
  for (const [place, row] of credentials.entries())
    passkeys.push(await readForeignCredential(row, `credentials.${place}`));
  return store.transaction(async (transaction) => {
    const user = await transaction.lockUser(userId);
    if (user?.deletedAt !== null) throw noSuchUser(userId);
    const held = new Set(
      (await transaction.find('passkeys', { userId })).map(({ credentialId }) => credentialId),
    );
    const heldBefore = held.size;
    for (const passkey of passkeys) {
      if (held.has(passkey.credentialId)) continue;
      checkPasskeyLimit(held.size);
      const id = await transaction.insert('passkeys', { ...passkey, userId }).catch((error) => {
        throw error instanceof DuplicateRecordError ? credentialExists() : error;
      });
      const subject = passkeyAsSubject({ ...passkey, id, userId }, metadata);
      await logOperatorEvent(transaction, 'passkey_added', userId, subject);
      held.add(passkey.credentialId);
    }
    return { imported: held.size - heldBefore };
  });
}
