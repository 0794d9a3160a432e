// What a payment can carry beside its content: a passkey's signature, an iOS app's, or both.
import { Ceremony } from '../../accounts/ceremonies/ceremony.ts';
import { SignatureMismatch, verifySignedText } from '../../accounts/passkeys/signed-texts.ts';
import type { KnownCaller } from '../../accounts/sessions/callers.ts';
import { notForTokens } from '../../actors/tokens.ts';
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
  if (command.actor.token && (assertion !== undefined || appAttestAssertion !== undefined))
    throw notForTokens();
  const ceremony = new Ceremony(accounts, 'payment_signed', caller);
  proofs.appSignature = await checkAppSignature(services, caller.session, appAttestAssertion, command);
  if (assertion !== undefined) {
    const signed = await verifySignedText(accounts, ceremony, caller.session, assertion);
    proofs.signature = signed instanceof ApiError ? signed : await matchSignature(services, command, signed);
  }
  try {
    const result = await writeBudget.spend(command.actor, bytesAddedBy(command), () =>
      commands.submit(command),
    );
    // A retry with an idempotency key succeeds whatever its signature is, and is no new verdict on that.
    if (!(proofs.signature instanceof ApiError)) await ceremony.report();
    return result;
  } catch (error) {
    if (!(error instanceof ApiError)) throw error;
    if (error instanceof SignatureMismatch) await ceremony.fail(refusalOf(error));
    // A payment can be refused for something else before its bad signature is looked at.
    const cause = proofs.signature instanceof ApiError ? proofs.signature : error;
    if (cause instanceof SignatureMismatch) ceremony.findings.isVerified = false;
    await ceremony.report(refusalOf(cause));
    throw error;
  }
}

function refusalOf(error: ApiError): Pick<ApiError, 'status' | 'code'> {
  return { status: error.status, code: error instanceof SignatureMismatch ? error.reason : error.code };
}

function bytesAddedBy({ request, content, proofs: { signature } }: Signable): number {
  const transaction = storedSizeOf(request ? '' : content.note);
  if (!signature || signature instanceof ApiError) return transaction;
  const receipt = signature.text + Object.values(signature.response).join('') + signature.passkey.publicKey;
  return transaction + storedSizeOf(receipt);
}
