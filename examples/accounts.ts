// An app with passkey accounts and no payments. After `npm run build`: npx tsx examples/accounts.ts
import Fastify from 'fastify';
import { accountsPlugin, openSqlStore, signInOf } from 'tessera-pay/accounts';

const port = Number(process.env.PORT ?? 3000);
const store = await openSqlStore('sqlite:./data/example.db');
const app = Fastify().addHook('onClose', () => store.close());
await app.register(accountsPlugin, { store, origins: [`http://localhost:${port}`] });

// Like every route that does not say otherwise, this one needs a sign-in.
app.get('/hi', async (request) => `Hi, ${(await app.accounts.findUser(signInOf(request).userId))?.username}`);

const page = `<!doctype html><title>Example</title><input id="username" aria-label="Username">
<button onclick="enter('signup', 'create', 'Creation')">Sign up</button>
<button onclick="enter('login', 'get', 'Request')">Sign in</button> <output id="out"></output><script>
const post = (path, body) => fetch(path, { method: 'POST', body: JSON.stringify(body) })
  .then(async (answer) => (answer.ok ? answer.json() : Promise.reject(Error((await answer.json()).error))));
async function enter(route, ceremony, kind) {
  try {
    const options = await post('/' + route + '/public-key/challenge', { username: username.value });
    const publicKey = PublicKeyCredential['parse' + kind + 'OptionsFromJSON'](options);
    await post('/login/public-key', await navigator.credentials[ceremony]({ publicKey }));
    out.value = await (await fetch('/hi')).text();
  } catch (error) { out.value = error.message; }
}</script>`;
app.get('/', { config: { access: 'open' } }, (_request, reply) => reply.type('text/html').send(page));

await app.listen({ port });
console.log(`The example is running at http://localhost:${port}`);
