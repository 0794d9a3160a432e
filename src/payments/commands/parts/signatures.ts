import { spendAppProof, spentAssertion } from '../../../accounts/app-attest/app-assertions.ts';
import { SignatureConsumer } from '../../../accounts/passkeys/signature-consumer.ts';
import type { SignedText } from '../../../accounts/passkeys/signed-texts.ts';
import { SqlRecords } from '../../../accounts/store/sql-records.ts';
import { ApiError } from '../../../api/errors.ts';
import type { WithProofs } from '../../signing/signable.ts';
import { type Batch, type BatchPart, RowHeld } from '../batch.ts';

const signedTextOf = ({ proofs: { signature } }: WithProofs): SignedText | undefined =>
  signature instanceof ApiError ? undefined : signature;

/** Uses up a batch's proofs, each once. They were verified before the lock, but may have been spoilt since. */
export class Signatures implements BatchPart {
  readonly #batch: Batch;
  readonly #records: SqlRecords;
  readonly #consumer: SignatureConsumer;
  readonly #commands: WithProofs[] = [];
  readonly #refusals = new Map<WithProofs, Error>();

  constructor(batch: Batch) {
    this.#batch = batch;
    this.#records = new SqlRecords(batch.transaction);
    this.#consumer = new SignatureConsumer(this.#records, batch.undo);
  }

  willNeed(command: WithProofs): void {
    this.#commands.push(command);
  }

  /** This already uses up the iOS apps' proofs, also those of commands that are then refused. */
  async read(locking: Promise<void>): Promise<void> {
    const { now, transaction } = this.#batch;
    const texts = this.#commands.flatMap((command) => signedTextOf(command) ?? []);
    const held = await this.#consumer.lockSigners(texts, now, transaction.wasLockedOut);
    await locking;
    for (const command of this.#commands) {
      const [signed, { appSignature }] = [signedTextOf(command), command.proofs];
      if (signed && held.has(signed)) this.#refusals.set(command, new RowHeld());
      else if (appSignature instanceof ApiError) this.#refusals.set(command, appSignature);
      else if (appSignature && !(await spendAppProof(this.#records, appSignature)))
        this.#refusals.set(command, spentAssertion());
    }
  }

  /** Throws unless the command's proofs hold. */
  check(command: WithProofs): void {
    const { signature } = command.proofs;
    if (signature instanceof ApiError) throw signature;
    const refusal = this.#refusals.get(command);
    if (signature && !(refusal instanceof RowHeld)) this.#consumer.check(signature);
    if (refusal) throw refusal;
  }

  /** Uses up the command's passkey signature and gives it, if it has one. */
  consume(command: WithProofs): SignedText | undefined {
    const signed = signedTextOf(command);
    if (signed) this.#consumer.consume(signed);
    return signed;
  }

  write(): Promise<void> {
    return this.#consumer.write();
  }
}
