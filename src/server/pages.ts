import { existsSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import fastifyStatic from '@fastify/static';
import type { FastifyInstance } from 'fastify';
import { replaceable } from '../api/replaceable.ts';
import type { SiteSettings } from '../organising/settings/site-settings.ts';

// The same place whether this file runs from src/ or from dist/.
const WEB_ROOT = fileURLToPath(new URL('../../dist/web', import.meta.url));
const MANIFEST = 'manifest.webmanifest';
const WORKER = 'service-worker.js';
const ALWAYS_ASK = 'public, max-age=0';
const PAGE_PATHS = ['/', '/login', '/signup', '/recovery', replaceable('/docs'), '/app', '/app/*'];

export async function addPages(app: FastifyInstance, siteSettings: SiteSettings): Promise<void> {
  if (!existsSync(WEB_ROOT)) {
    app.log.warn('The web app is not built, so only the API is served. Run "npm run build".');
    return;
  }
  await app.register(addScripts);
  // An installed app remembers the addresses of the icons and the manifest.
  await app.register(fastifyStatic, {
    root: join(WEB_ROOT, 'app/install'),
    prefix: '/app/install/',
    wildcard: false,
    globIgnore: [MANIFEST],
  });
  app.get(`/app/install/${MANIFEST}`, async (_request, reply) => {
    const manifest: object = JSON.parse(await readFile(join(WEB_ROOT, 'app/install', MANIFEST), 'utf8'));
    const { rpName: name } = await siteSettings.readOrLastKnown();
    reply.type('application/manifest+json').header('cache-control', ALWAYS_ASK);
    return JSON.stringify({ ...manifest, name, short_name: name });
  });
  for (const path of PAGE_PATHS) {
    app.get(path, async (_request, reply) => {
      const page = await readFile(join(WEB_ROOT, 'index.html'), 'utf8');
      const title = escapeHtml((await siteSettings.readOrLastKnown()).rpName);
      reply.type('text/html; charset=utf-8').header('cache-control', ALWAYS_ASK);
      return page.replace(/(?<=<title>)[^<]*/, () => title);
    });
  }
}

async function addScripts(app: FastifyInstance): Promise<void> {
  // No other site needs these. With CORS they would vary by `Origin`, which the page sends and its service worker does
  // not, so a browser would download them twice.
  app.addHook('onRoute', (route) => {
    route.config = Object.assign({ cors: false }, route.config);
  });
  // Built files have their content's hash in their name, so they can be kept for good.
  await app.register(fastifyStatic, {
    root: join(WEB_ROOT, 'assets'),
    prefix: '/assets/',
    wildcard: false,
    preCompressed: true,
    maxAge: '1y',
    immutable: true,
  });
  // A worker controls only the addresses below its own, so this one is at the root.
  app.get(`/${WORKER}`, (_request, reply) =>
    reply.header('cache-control', 'no-cache').sendFile(WORKER, WEB_ROOT, { cacheControl: false }),
  );
}

const escapeHtml = (text: string): string => text.replace(/[&<>]/g, (sign) => `&#${sign.charCodeAt(0)};`);
