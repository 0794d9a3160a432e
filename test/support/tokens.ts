import { Caller, ok } from './caller.ts';

/** A caller of the server at `url` who sends this token, and has no cookie. */
export function withToken({ url, origin }, { id, username }, token: string) {
  const bot = new Caller(url, { origin });
  const { fetch } = bot;
  return Object.assign(bot, {
    id,
    username,
    token,
    fetch: (url: string, init?) =>
      fetch(url, { ...init, headers: { authorization: `Bearer ${token}`, ...init?.headers } }),
  });
}

/** Makes a token, and gives a caller who sends it. The owner needs a recent passkey check. */
export async function botOf(owner: Caller, scopes: string[], more = {}) {
  const { id, token } = await ok(owner.post('/me/tokens', { name: 'Bot', scopes, dailyLimit: 100, ...more }));
  return Object.assign(withToken(owner, owner, token), { tokenID: id });
}
