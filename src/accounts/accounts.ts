import type { FastifyBaseLogger } from 'fastify';
import { ApiError, missingField } from '../api/errors.ts';
import { MAX_NAME_CHARACTERS, readLine } from '../api/text.ts';
import { nowSeconds } from '../api/time.ts';
import {
  type CredentialReference,
  inspectResponse,
  type PublicKeyCredentialCreationOptionsJSON,
  type PublicKeyCredentialRequestOptionsJSON,
  type RelyingParty,
  type ResponseSummary,
  WebAuthnError,
} from '../webauthn/index.ts';
import type { Ceremony, Completion, NewUser, Session } from './records.ts';
import {
  refusedResponse,
  someoneElsesCredential,
  unknownChallenge,
  unknownCredential,
  usernameTaken,
} from './refusals.ts';
import { keyedHash, newToken } from './secrets.ts';
import type { AccountStore } from './store.ts';
import { readUsername, usernameKey } from './usernames.ts';

export const SESSION_LIFETIME_SECONDS = 30 * 24 * 60 * 60;
const CHALLENGE_LIFETIME_SECONDS = 10 * 60;
const timeout = CHALLENGE_LIFETIME_SECONDS * 1000;

/** The rules of signing up, in and out. `client` is the token that tells one browser or app from another. */
export class Accounts {
  readonly #store: AccountStore;
  readonly #relyingParty: RelyingParty;
  readonly #secret: string;
  readonly #log: FastifyBaseLogger;

  constructor(store: AccountStore, relyingParty: RelyingParty, secret: string, log: FastifyBaseLogger) {
    this.#store = store;
    this.#relyingParty = relyingParty;
    this.#secret = secret;
    this.#log = log;
  }

  async beginSignUp(
    client: string,
    input: { username: string; name?: string },
  ): Promise<PublicKeyCredentialCreationOptionsJSON> {
    const username = readUsername(input.username);
    const name = readLine('name', input.name, MAX_NAME_CHARACTERS);
    if (await this.#store.isUsernameTaken(username)) throw usernameTaken(username);
    const user = { name: username, displayName: name ?? username };
    const options = this.#relyingParty.registrationOptions({ user, timeout });
    const newUser = { username, name, handle: options.user.id };
    await this.#saveChallenge(client, options.challenge, { type: 'registration', user: newUser });
    return options;
  }

  async beginSignIn(client: string, typedUsername = ''): Promise<PublicKeyCredentialRequestOptionsJSON> {
    const username = typedUsername.trim() === '' ? null : readUsername(typedUsername);
    const allowCredentials = username === null ? [] : await this.#credentialsToOffer(username);
    const options = this.#relyingParty.authenticationOptions({ allowCredentials, timeout });
    await this.#saveChallenge(client, options.challenge, { type: 'authentication', username });
    return options;
  }

  /** Finishes whichever ceremony the response's challenge was issued for, and returns the new sign-in's token. */
  async finish(
    client: string,
    response: unknown,
    current: Session | undefined,
  ): Promise<{ username: string; token: string }> {
    const summary = await refusingBadResponses(async () => inspectResponse(response));
    const challengeHash = this.#challengeHash(client, summary.challenge);
    const ceremony = await this.#store.findChallenge(challengeHash);
    if (!ceremony) throw unknownChallenge();

    const token = newToken();
    const completion: Completion = {
      challengeHash,
      tokenHash: keyedHash(this.#secret, 'session', token),
      expiresAt: nowSeconds() + SESSION_LIFETIME_SECONDS,
      replacedSessionId: current?.id,
    };
    try {
      const username = await refusingBadResponses(() =>
        ceremony.type === 'registration'
          ? this.#signUp(response, summary, ceremony.user, completion)
          : this.#signIn(response, summary, ceremony.username, completion),
      );
      return { username, token };
    } catch (error) {
      // A refused answer spends the challenge. A malformed one changes nothing.
      if (error instanceof ApiError && error.status === 401)
        await this.#store.discardChallenge(challengeHash);
      throw error;
    }
  }

  findSession(token: string): Promise<Session | undefined> {
    return this.#store.findSession(keyedHash(this.#secret, 'session', token));
  }

  signOut(session: Session): Promise<void> {
    return this.#store.deleteSession(session.id);
  }

  async #signUp(
    response: unknown,
    { challenge }: ResponseSummary,
    user: NewUser,
    completion: Completion,
  ): Promise<string> {
    const registration = await this.#relyingParty.verifyRegistration(response, { challenge });
    await this.#store.commitSignUp({ ...completion, user, registration });
    return user.username;
  }

  async #signIn(
    response: unknown,
    { challenge, credentialId }: ResponseSummary,
    namedUsername: string | null,
    completion: Completion,
  ): Promise<string> {
    if (credentialId === undefined) throw missingField('id');
    // If another sign-in moves the counter meanwhile, this one is judged again by the new value.
    while (true) {
      const passkey = await this.#store.findPasskey(credentialId);
      if (!passkey) throw unknownCredential();
      const { credential, owner } = passkey;
      if (namedUsername !== null && usernameKey(namedUsername) !== usernameKey(owner.username)) {
        throw someoneElsesCredential();
      }
      const expected = { challenge, credential, userHandle: owner.handle };
      const subject = { username: owner.username, passkeyId: passkey.id };
      const authentication = await this.#relyingParty
        .verifyAuthentication(response, expected)
        .catch((error: WebAuthnError) => {
          this.#log.warn({ ...subject, code: error.code }, 'sign-in refused');
          throw error;
        });
      if (await this.#store.commitSignIn({ ...completion, passkey, authentication })) {
        const { warnings } = authentication;
        if (warnings.length > 0) this.#log.warn({ ...subject, warnings }, 'signed in with warnings');
        return owner.username;
      }
    }
  }

  // An empty list would mean "any passkey", so an unknown name gets an id that no device holds.
  async #credentialsToOffer(username: string): Promise<CredentialReference[]> {
    const credentials = await this.#store.listCredentials(username);
    if (credentials.length > 0) return credentials;
    return [{ id: keyedHash(this.#secret, 'decoy', usernameKey(username)).toString('base64url') }];
  }

  #saveChallenge(client: string, challenge: string, ceremony: Ceremony): Promise<void> {
    const expiresAt = nowSeconds() + CHALLENGE_LIFETIME_SECONDS;
    return this.#store.saveChallenge(this.#challengeHash(client, challenge), ceremony, expiresAt);
  }

  #challengeHash(client: string, challenge: string): Buffer {
    return keyedHash(this.#secret, 'challenge', `${client}:${challenge}`);
  }
}

async function refusingBadResponses<T>(step: () => Promise<T>): Promise<T> {
  try {
    return await step();
  } catch (error) {
    throw error instanceof WebAuthnError ? refusedResponse(error) : error;
  }
}
