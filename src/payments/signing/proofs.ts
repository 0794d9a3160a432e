// What a payment can carry beside its content: a passkey's signature, an iOS app's, or both.
import { Ceremony } from '../../accounts/ceremonies/ceremony.ts';
import { SignatureMismatch, verifySignedText } from '../../accounts/passkeys/signed-texts.ts';
import type { KnownCaller } from '../../accounts/sessions/callers.ts';
import { storedSizeOf } from '../../actors/write-budget.ts';
import { ApiError } from '../../api/errors.ts';
import type { Command } from '../commands/command.ts';
import type { PaymentServices } from '../services.ts';
import { checkAppSignature } from './app-signatures.ts';
import { matchSignature } from './passkey-signatures.ts';
import type { Signable } from './signable.ts';

/** Verifies the proofs before any lock is taken, and submits the command. A signature that fails it is logged. */
export async function submitWithProofs<Result>(
  services: PaymentServices,
  caller: KnownCaller,
  { assertion, appAttestAssertion }: { assertion?: unknown; appAttestAssertion?: unknown },
  command: Command<Result> & Signable,
): Promise<Result> {
  const { accounts, commands, writeBudget } = services;
  const { proofs } = command;
  const ceremony = new Ceremony(accounts, 'payment_signed', caller);
  proofs.appSignature = await checkAppSignature(services, caller.session, appAttestAssertion, command);
  if (assertion !== undefined) {
    const signed = await verifySignedText(accounts, ceremony, caller.session, assertion);
    proofs.signature = signed instanceof ApiError ? signed : await matchSignature(services, command, signed);
  }
  try {
    return await writeBudget.spend(command.actor, bytesAddedBy(command), () => commands.submit(command));
  } catch (error) {
    if (error instanceof SignatureMismatch) await ceremony.fail({ status: error.status, code: error.reason });
    throw error;
  }
}

function bytesAddedBy({ request, content, proofs: { signature } }: Signable): number {
  const transaction = storedSizeOf(request ? '' : content.note);
  if (!signature || signature instanceof ApiError) return transaction;
  const receipt = signature.text + Object.values(signature.response).join('') + signature.passkey.publicKey;
  return transaction + storedSizeOf(receipt);
}
