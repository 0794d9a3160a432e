import { isRecord } from '../base/records.ts';
import { checkAuthenticatorData, parseAuthenticatorData } from '../webauthn/authenticator-data.ts';
import { parseClientData } from '../webauthn/client-data.ts';
import { importStoredKey, storedAlgorithmOf } from '../webauthn/cose-key.ts';
import { sha256 } from '../webauthn/crypto/index.ts';
import { concatBytes, toBase64Url } from '../webauthn/encoding.ts';
import { quote, WebAuthnError } from '../webauthn/errors.ts';
import { readBytes } from '../webauthn/response.ts';
import { ReceiptError } from './errors.ts';
import { fingerprintOf, readFingerprint } from './fingerprint.ts';
import { type Receipt, type ReceiptRun, readReceipt } from './receipt.ts';
import { localTimeOfRun } from './schedule.ts';
import { type PaymentStatement, parseStatement } from './statement.ts';

export interface ReceiptExpectations {
  /** The fingerprint that the transaction shows. Without it any key passes, and anyone can make a key. */
  key?: string;
}

export interface VerifiedReceipt {
  statement: PaymentStatement;
  keyFingerprint: string;
  /** The page or app that asked for the signature. */
  origin: string;
  /** Only for a standing order: which of its payments this is. */
  run?: ReceiptRun;
}

const invalid = (message: string, cause?: unknown): ReceiptError =>
  new ReceiptError('invalid_receipt', message, { cause });

/**
 * Checks that the receipt's key signed its statement, with the user verified, and that a standing order's run is within
 * its terms. It needs no server and no clock.
 *
 * @throws {ReceiptError} Unless every check passes.
 * @example
 * const { statement } = await verifyReceipt(JSON.parse(file), { key: transaction.keyFingerprint });
 */
export async function verifyReceipt(
  given: unknown,
  expected: ReceiptExpectations = {},
): Promise<VerifiedReceipt> {
  const demanded = readDemandedKey(expected);
  const receipt = readReceipt(given);
  const statement = parseStatement(receipt.statement);
  if (!statement)
    throw new ReceiptError('malformed_receipt', 'The statement is not in the exact form of version 1 or 2.');
  const origin = await checkSignature(receipt, statement.rpId).catch((cause) => {
    throw cause instanceof WebAuthnError ? invalid(cause.message, cause) : cause;
  });
  checkRun(receipt, statement);
  const keyFingerprint = fingerprintOf(receipt.publicKey);
  if (demanded !== undefined && demanded !== keyFingerprint)
    throw new ReceiptError('key_mismatch', `It was signed by the key ${keyFingerprint}, not by ${demanded}.`);
  return { statement, keyFingerprint, origin, ...(receipt.run && { run: receipt.run }) };
}

function checkRun({ run }: Receipt, { schedule, amount }: PaymentStatement): void {
  if (!run && !schedule) return;
  if (!run || !schedule)
    throw new ReceiptError(
      'malformed_receipt',
      "A standing order's receipt must have a run, and no other may.",
    );
  const due = localTimeOfRun(schedule, run.number);
  if (due === undefined) throw invalid(`The order that was signed has no run ${run.number}.`);
  if (due !== run.due) throw invalid(`Run ${run.number} was signed for ${due}, not for ${quote(run.due)}.`);
  if (amount !== run.amount) throw invalid(`Each run was signed for ${amount}, not for ${run.amount}.`);
}

// Refuses a misspelt option, and `{ key: undefined }` as an unsigned transaction would give. Either would otherwise
// skip the check of the key, while the caller believed that it had passed.
function readDemandedKey(expected: ReceiptExpectations): string | undefined {
  if (!isRecord(expected) || Object.keys(expected).some((name) => name !== 'key'))
    throw new ReceiptError('invalid_argument', 'The second argument must be an object with at most a key.');
  return 'key' in expected ? readFingerprint(expected.key) : undefined;
}

/** Verifies the assertion, and returns the origin from its client data. */
async function checkSignature(receipt: Receipt, rpId: string): Promise<string> {
  const { response } = receipt.assertion;
  const clientDataBytes = readBytes(response.clientDataJSON, 'clientDataJSON');
  const { type, challenge, origin } = parseClientData(clientDataBytes);
  if (type !== 'webauthn.get')
    throw invalid(`The assertion has the type ${quote(type)}, not "webauthn.get".`);
  if (challenge !== toBase64Url(sha256(receipt.statement)))
    throw invalid('The statement is not the one that was signed.');

  const authenticatorData = readBytes(response.authenticatorData, 'authenticatorData');
  checkAuthenticatorData(
    parseAuthenticatorData(authenticatorData),
    { id: rpId, idHash: sha256(rpId) },
    { presence: true, verification: true },
  );
  const keyBytes = readBytes(receipt.publicKey, 'publicKey');
  const key = await importStoredKey(keyBytes);
  if (storedAlgorithmOf(keyBytes) !== receipt.algorithm) throw invalid("The algorithm is not the key's own.");
  const signed = concatBytes(authenticatorData, sha256(clientDataBytes));
  if (!(await key.verify(signed, readBytes(response.signature, 'signature'))))
    throw invalid("The signature was not made by the receipt's key.");
  return origin;
}
