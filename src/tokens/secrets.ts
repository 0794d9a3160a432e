import { keyedHash, newToken } from '../accounts/secrets.ts';

// A proxy in front of the site may send an `Authorization` header of its own. The prefix tells ours apart.
const PREFIX = 'tessera_';
const HEADER_FORM = new RegExp(`^bearer +(${PREFIX}.*)$`, 'i');

export const newTokenText = (): string => PREFIX + newToken();

export const readBearer = (header: unknown): string | undefined =>
  typeof header === 'string' ? HEADER_FORM.exec(header)?.[1] : undefined;

export const hashOf = (secret: string, text: string): string =>
  Buffer.from(keyedHash(secret, 'token', text), 'base64url').toString('hex');
