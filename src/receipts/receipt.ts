// The structure of a receipt. The signature does not cover the structure, so it is parsed strictly: no member may be
// added, left out or encoded differently.

import { isRecord } from '../base/records.ts';
import { fromBase64, toBase64Url } from '../webauthn/encoding.ts';
import { quote } from '../webauthn/errors.ts';
import { ReceiptError } from './errors.ts';

/** One payment of a standing order. The signature does not cover this, so it is checked against the signed terms. */
export interface ReceiptRun {
  /** The first is 1. */
  number: number;
  /** Local time, in the schedule's time zone. */
  due: string;
  amount: number;
}

export interface Receipt {
  /** The exact text whose SHA-256 was the challenge. */
  statement: string;
  assertion: {
    id: string;
    rawId: string;
    type: 'public-key';
    response: { clientDataJSON: string; authenticatorData: string; signature: string };
    clientExtensionResults: Record<string, never>;
  };
  /** COSE, in base64url. */
  publicKey: string;
  /** The COSE algorithm identifier, such as -7 for ES256. */
  algorithm: number;
  /** Only if the statement is that of a standing order. */
  run?: ReceiptRun;
}

const malformed = (message: string): ReceiptError => new ReceiptError('malformed_receipt', message);

export function readReceipt(given: unknown): Receipt {
  const hasRun = isRecord(given) && Object.hasOwn(given, 'run');
  const names = ['statement', 'assertion', 'publicKey', 'algorithm', ...(hasRun ? ['run'] : [])];
  const receipt = readMembers(given, 'The receipt', names);
  if (hasRun) readRun(receipt.run);
  if (typeof receipt.statement !== 'string') throw malformed('The statement must be text.');
  if (!Number.isInteger(receipt.algorithm)) throw malformed('The algorithm must be a whole number.');
  checkBase64Url('publicKey', receipt.publicKey);

  const { id, rawId, type, response, clientExtensionResults } = readMembers(
    receipt.assertion,
    'The assertion',
    ['id', 'rawId', 'type', 'response', 'clientExtensionResults'],
  );
  checkBase64Url('id', id);
  if (rawId !== id) throw malformed('The rawId must be the same as the id.');
  if (type !== 'public-key') throw malformed('The type must be "public-key".');
  readMembers(clientExtensionResults, 'The clientExtensionResults', []);
  const signed = readMembers(response, 'The response', ['clientDataJSON', 'authenticatorData', 'signature']);
  for (const [name, value] of Object.entries(signed)) checkBase64Url(name, value);
  return given as Receipt;
}

function readRun(given: unknown): void {
  const { number, due, amount } = readMembers(given, 'The run', ['number', 'due', 'amount']);
  if (!Number.isInteger(number) || typeof due !== 'string' || typeof amount !== 'number')
    throw malformed("The run's number must be a whole number, its due time text, and its amount a number.");
}

function readMembers(value: unknown, subject: string, names: readonly string[]): Record<string, unknown> {
  if (!isRecord(value)) throw malformed(`${subject} must be an object, not ${quote(value)}.`);
  const missing = names.find((name) => !Object.hasOwn(value, name));
  if (missing !== undefined) throw malformed(`${subject} lacks the member ${quote(missing)}.`);
  const added = Object.keys(value).find((name) => !names.includes(name));
  if (added !== undefined) throw malformed(`${subject} has a member ${quote(added)}, which nobody signed.`);
  return value;
}

function checkBase64Url(name: string, value: unknown): void {
  const bytes = typeof value === 'string' ? fromBase64(value) : undefined;
  if (!bytes || toBase64Url(bytes) !== value)
    throw malformed(`The ${name} must be base64url, without padding.`);
}
