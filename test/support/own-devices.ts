// One person at the web app, who also has other devices.
import { openPhone } from './browser.ts';
import { Caller, ok } from './caller.ts';

export const FIREFOX = 'Mozilla/5.0 (Windows NT 10.0; rv:140.0) Gecko/20100101 Firefox/140.0';

/** Another caller with the cookies that the browser has now. */
async function sharingCookies({ page }, url: string) {
  const caller = new Caller(url, { origin: url });
  const cookies = await page.context().cookies();
  caller.jar.store(new Headers(cookies.map(({ name, value }) => ['set-cookie', `${name}=${value}`])));
  return caller;
}

/** A phone with the web app, and a laptop that has a passkey of its own and uses the API. */
export async function phoneAndLaptop(server, username: string) {
  const phone = await openPhone(server.url);
  await phone.signUp(username);
  const device = new Caller(server.url, { origin: server.url }).device;
  await ok((await sharingCookies(phone, server.url)).addPasskey(device));
  async function signInElsewhere(userAgent = FIREFOX) {
    const other = Object.assign(new Caller(server.url, { origin: server.url }), { username, device });
    const response = device.authenticate(await other.signInOptions());
    await ok(other.post('/login/public-key', response, { 'user-agent': userAgent }));
    return other;
  }
  return { phone, laptop: await signInElsewhere(), signInElsewhere };
}

/** The next such request reaches the server, but none of its reply comes back: not even its cookie, unless that is asked for. */
export async function loseNextReply({ page }, method: string, path: string, { keepsCookie = false } = {}) {
  let isLost = false;
  await page.route(path, async (route) => {
    const request = route.request();
    if (isLost || request.method() !== method) return route.fallback();
    isLost = true;
    if (keepsCookie) await route.fetch();
    else
      await fetch(request.url(), { method, headers: await request.allHeaders(), body: request.postData() });
    await route.abort();
  });
}

/** The virtual authenticator would otherwise accept the sign-in page's autofill offer at once. */
export function turnOffAutofill({ page }) {
  const script = 'PublicKeyCredential.isConditionalMediationAvailable = async () => false';
  return Promise.all([page.context().addInitScript(script), page.evaluate(`if (isSecureContext) ${script}`)]);
}
