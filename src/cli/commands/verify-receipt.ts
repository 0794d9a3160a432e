import { createReadStream } from 'node:fs';
import { buffer } from 'node:stream/consumers';
import { printable } from '../../base/printable.ts';
import { reasonOf } from '../../database/errors.ts';
import { readFingerprint } from '../../receipts/fingerprint.ts';
import { ReceiptError, type VerifiedReceipt, verifyReceipt } from '../../receipts/index.ts';
import type { Schedule } from '../../receipts/schedule.ts';
import { readTextFile } from '../../webauthn/encoding.ts';
import { readArguments } from '../arguments.ts';
import { CommandError, UsageError } from '../command-error.ts';
import { formatFacts, formatTime, type Output } from '../output.ts';

const MAX_FILE_BYTES = 1024 * 1024;

const UNKNOWN_KEY = `Anyone can make a key, so this does not say whose it is. Compare the fingerprint with the one
on the transaction's page, or give that one as --key.`;

export async function verifyReceiptFile(args: string[], output: Output): Promise<void> {
  const { options, operands } = readArguments(args, ['key']);
  const [path] = operands;
  if (path === undefined || operands.length > 1)
    throw new UsageError('"verify-receipt" takes one file. Put a fingerprint that has spaces in quotes.');
  try {
    const expected = options.key === undefined ? {} : { key: readFingerprint(options.key) };
    const verified = await verifyReceipt(await readJson(path), expected);
    output.result(
      verified,
      `The signature holds.\n\n${describe(verified)}\n`,
      expected.key ? 'It was made by the key that you gave.' : UNKNOWN_KEY,
    );
  } catch (error) {
    if (!(error instanceof ReceiptError)) throw error;
    if (error.code === 'invalid_argument') throw new UsageError(error.message);
    const verdict = error.code === 'key_mismatch' ? 'NOT by the key that you gave' : 'NOT valid';
    throw new CommandError(`The receipt is ${verdict}. ${printable(error.message)}`);
  }
}

async function readJson(path: string): Promise<unknown> {
  let text: string;
  try {
    const file = await buffer(createReadStream(path, { end: MAX_FILE_BYTES }));
    if (file.length > MAX_FILE_BYTES) throw new Error('it is larger than 1 MiB, which no receipt is');
    text = readTextFile(file, { fatal: true });
  } catch (error) {
    throw new CommandError(`The file ${JSON.stringify(path)} cannot be read: ${reasonOf(error)}.`);
  }
  const malformed = (problem: string): ReceiptError => new ReceiptError('malformed_receipt', problem);
  let json: unknown;
  try {
    json = JSON.parse(text);
  } catch (error) {
    throw malformed(`The file is not JSON: ${reasonOf(error)}.`);
  }
  // If a member appears twice, `JSON.parse` keeps the last while a person reads the first. Its quotes then go missing.
  if (countQuotes(text) !== countQuotes(JSON.stringify(json)))
    throw malformed('The file has a member twice.');
  return json;
}

function countQuotes(json: string): number {
  return json.replace(/\\./g, '').split('"').length;
}

function describe({ statement, keyFingerprint, origin, run }: VerifiedReceipt): string {
  const { payer, payee, amount, currency, note, audience, requestID, rpId, expires, schedule } = statement;
  const facts = {
    From: `@${payer.username} (id ${payer.id})`,
    To: `@${payee.username} (id ${payee.id})`,
    Amount: `${amount.toFixed(2)} ${currency}${schedule ? ' at each run' : ''}`,
    Note: JSON.stringify(note),
    Audience: `${audience}${audience === 'private' ? '' : ', or narrower'}`,
    ...(requestID !== null && { Approves: `request ${requestID}` }),
    ...(schedule && run && { Schedule: describeSchedule(schedule), Run: `${run.number}, due ${run.due}` }),
    Site: rpId,
    Origin: origin,
    Deadline: `${formatTime(expires)}, for sending the ${schedule ? 'standing order' : 'payment'}`,
    Key: keyFingerprint,
  };
  return formatFacts(facts, 12).join('\n');
}

function describeSchedule({ every, interval = 1, start, timeZone, count, until }: Schedule): string {
  if (!every) return `once, at ${start} (${timeZone})`;
  const ends = [count && `up to run ${count}`, until && `until ${until}`].filter(Boolean).join(', ');
  return `every ${interval === 1 ? every : `${interval} ${every}s`} from ${start} (${timeZone}), ${ends || 'with no end'}`;
}
