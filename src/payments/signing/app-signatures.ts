// Payments that an iOS app signs with its App Attest key.
import type { Accounts } from '../../accounts/accounts.ts';
import {
  type AppProof,
  invalidAssertion,
  verifyAppAssertion,
} from '../../accounts/app-attest/app-assertions.ts';
import type { SignIn } from '../../accounts/sessions/callers.ts';
import { ApiError } from '../../api/errors.ts';
import { isRecord } from '../../base/records.ts';
import { parseAmount } from '../../ledger/amounts.ts';
import { toSchedule } from '../../receipts/given-schedule.ts';
import { isSameSchedule, type Schedule } from '../../receipts/schedule.ts';
import { movesMoney, type Signable } from './signable.ts';

export const APP_ATTEST_RULES = ['optional', 'enrolled', 'required'] as const;
export type AppAttestRule = (typeof APP_ATTEST_RULES)[number];

interface Services {
  accounts: Accounts;
  appAttestRule: AppAttestRule;
}

interface Signing {
  movesMoney: boolean;
  /** For each field, whether what the app has signed is what the call asks for. */
  compare(signed: Record<string, unknown>): Record<string, boolean>;
}

export const isSameId = (value: unknown, id: number): boolean => value === id || value === String(id);

export async function checkAppSignature(
  services: Services,
  signIn: SignIn,
  assertion: unknown,
  command: Signable,
): Promise<AppProof | ApiError | undefined> {
  if (command.action === 'deny' || command.action === 'cancel') return undefined;
  return checkAppProof(services, signIn, assertion, {
    movesMoney: movesMoney(command),
    compare: (signed) => compareWith(command, signed),
  });
}

/** Gives a refusal and does not throw it, since a retry with an idempotency key gets its first result regardless. */
export async function checkAppProof(
  { accounts, appAttestRule: rule }: Services,
  signIn: SignIn,
  assertion: unknown,
  signing: Signing,
): Promise<AppProof | ApiError | undefined> {
  if (accounts.appAttest.size === 0) return undefined;
  if (assertion === undefined) {
    if (!signing.movesMoney || !(await isDemandedOf(accounts, rule, signIn))) return undefined;
    const message = 'This payment must be made in the iOS app, which signs it.';
    return new ApiError(403, 'app_attest_required', message, 'appAttestAssertion');
  }
  try {
    const proof = await verifyAppAssertion(accounts, signIn, assertion);
    const field = Object.entries(signing.compare(proof.signed)).find(([, isSame]) => !isSame)?.[0];
    return field === undefined ? proof : invalidAssertion(`It is for another ${field}.`);
  } catch (error) {
    if (error instanceof ApiError) return error;
    throw error;
  }
}

async function isDemandedOf({ store }: Accounts, rule: AppAttestRule, { userId }: SignIn): Promise<boolean> {
  return (
    rule === 'required' ||
    (rule === 'enrolled' && (await store.find('appKeys', { userId }, { limit: 1 })).length > 0)
  );
}

function compareWith(command: Signable, signed: Record<string, unknown>): Record<string, boolean> {
  const { content, request } = command;
  if (request)
    return {
      action: signed.action === command.action,
      transactionID: isSameId(signed.transactionID, request.id),
      audience: (signed.audience ?? undefined) === request.narrowTo,
    };
  const { amount } = signed;
  return {
    action: (signed.action ?? 'pay') === content.action,
    targetID: isSameId(signed.targetID, content.target_id),
    amount:
      (typeof amount === 'number' || typeof amount === 'string') && parseAmount(amount) === content.amount,
    note: signed.note === content.note,
    audience: (signed.audience ?? 'private') === content.audience,
    schedule: isScheduleSigned(signed.schedule, command.schedule),
  };
}

function isScheduleSigned(signed: unknown, schedule: Schedule | undefined): boolean {
  if (!isRecord(signed) || !schedule) return !isRecord(signed) && !schedule;
  const { start, timeZone } = schedule;
  if (signed.start !== start || signed.timeZone !== timeZone) return false;
  return isSameSchedule(toSchedule({ ...signed, start, timeZone }), schedule);
}
