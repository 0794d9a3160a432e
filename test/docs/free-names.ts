// What the manual's shorter examples take as given.
import type FastifyStatic from '@fastify/static';
import type { FastifyInstance } from 'fastify';
import type { AccountStore, AccountsHandler, ForeignCredential } from 'tessera-pay/accounts';
import type { TesseraClient, Transaction } from 'tessera-pay/client';
import type { RegistrationResponseJSON } from 'tessera-pay/webauthn';

declare global {
  // accounts-library.md
  const app: FastifyInstance;
  const fastifyStatic: typeof FastifyStatic;
  const root: string;
  const accountStore: AccountStore;

  // existing-users.md
  const accounts: AccountsHandler;
  const oldUsers: { id: string; email: string; name: string; passkeys: ForeignCredential[] }[];
  const bannedIds: Set<string>;
  function confirmPassword(request: unknown): Promise<{ id: number; email: string; name: string }>;

  // app-attest.md
  const attestation: string;
  const assertion: string;
  const keyId: string;
  const clientDataHash: string;
  const storedCounter: number;

  // attestation.md
  const response: RegistrationResponseJSON;
  const challenge: string;

  // signed-payments.md and social.md
  const tessera: TesseraClient;
  const transaction: Transaction;
  const receipt: unknown;
  function render(unreadCount: number, balance: number): void;
  function showSignIn(): void;
}
