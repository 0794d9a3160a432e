import { fileURLToPath } from 'node:url';
import { gzipSync } from 'node:zlib';
import react from '@vitejs/plugin-react';
import { defineConfig, type Plugin } from 'vite';
import { catalogues } from '../scripts/messages/vite-plugin.ts';
import { serviceWorker } from './worker-plugin.ts';

const JSX_RUNTIME = fileURLToPath(new URL('src/lib/translatable-jsx', import.meta.url));
const NO_SKELETONS = fileURLToPath(new URL('src/lib/language/no-skeletons.ts', import.meta.url));

/** Compressed once here, so that the server spends nothing on it. */
const precompress: Plugin = {
  name: 'precompress',
  generateBundle: {
    order: 'post',
    handler(_options, bundle) {
      for (const file of Object.values(bundle).filter(({ fileName }) => /\.(js|css)$/.test(fileName))) {
        const source = gzipSync(file.type === 'chunk' ? file.code : file.source, { level: 9 });
        this.emitFile({ type: 'asset', fileName: `${file.fileName}.gz`, source });
      }
    },
  },
};

/** `main.ts` imports the app only once the language has loaded. This has the browser fetch it meanwhile. */
const preloadStart: Plugin = {
  name: 'preload-start',
  transformIndexHtml(_html, { bundle = {} }) {
    const start = Object.values(bundle).find((file) => file.type === 'chunk' && file.name === 'start');
    if (start?.type !== 'chunk') return [];
    return [start.fileName, ...start.imports].map((file) => ({
      tag: 'link',
      attrs: { rel: 'modulepreload', crossorigin: true, href: `/${file}` },
      injectTo: 'head',
    }));
  },
};

export default defineConfig({
  plugins: [react({ jsxImportSource: JSX_RUNTIME }), catalogues(), preloadStart, serviceWorker, precompress],
  resolve: { alias: { '@formatjs/icu-skeleton-parser': NO_SKELETONS } },
  // The content security policy allows no data: URLs, so nothing is inlined.
  build: {
    outDir: '../dist/web',
    emptyOutDir: true,
    assetsInlineLimit: 0,
    // The debugger holds the whole WebAuthn library, and is fetched only on demand.
    chunkSizeWarningLimit: 600,
  },
});
