// Builds the service worker as one classic script, which knows the files of the app that it was built with.
import { createHash } from 'node:crypto';
import { fileURLToPath } from 'node:url';
import { build, type Plugin, type Rolldown } from 'vite';
import { catalogues } from '../scripts/messages/vite-plugin.ts';

const ENTRY = fileURLToPath(new URL('src/worker/service-worker.ts', import.meta.url));

export const serviceWorker: Plugin = {
  name: 'service-worker',
  apply: 'build',
  generateBundle: {
    order: 'post',
    async handler(_options, bundle) {
      const source = await buildWorker(describeShell(bundle));
      this.emitFile({ type: 'asset', fileName: 'service-worker.js', source });
    },
  },
};

/** `BUILD` in `src/worker/shell.ts`. */
function describeShell(bundle: Rolldown.OutputBundle): object {
  const chunks = Object.values(bundle).filter((file) => file.type === 'chunk');
  const entry = chunks.find(({ isEntry }) => isEntry);
  const start = chunks.find(({ name }) => name === 'start');
  if (!entry || !start) throw new Error('The build lacks the chunk of main.ts or of start.tsx.');

  function pathsLoadedWith(...roots: Rolldown.OutputChunk[]): string[] {
    const files = new Set(roots.map(({ fileName }) => fileName));
    for (const name of files) {
      const file = bundle[name];
      if (file?.type !== 'chunk') continue;
      const { importedCss = [], importedAssets = [] } = file.viteMetadata ?? {};
      for (const needed of [...file.imports, ...importedCss, ...importedAssets]) files.add(needed);
    }
    return [...files].map((name) => `/${name}`);
  }

  const firstCatalogues = chunks.flatMap((chunk) => {
    const language = /(\w+)\.po\?first$/.exec(chunk.facadeModuleId ?? '')?.[1];
    return language ? [[language, pathsLoadedWith(chunk)]] : [];
  });
  const shell = {
    entry: `/${entry.fileName}`,
    files: pathsLoadedWith(entry, start),
    catalogues: Object.fromEntries(firstCatalogues),
  };
  return { ...shell, version: createHash('sha256').update(JSON.stringify(shell)).digest('hex').slice(0, 12) };
}

async function buildWorker(shell: object): Promise<string> {
  const built = await build({
    configFile: false,
    root: fileURLToPath(new URL('.', import.meta.url)),
    publicDir: false,
    logLevel: 'warn',
    plugins: [catalogues()],
    define: { BUILD: JSON.stringify(shell) },
    build: {
      write: false,
      modulePreload: false,
      rolldownOptions: { input: ENTRY, output: { format: 'iife' } },
    },
  });
  if (!('output' in built) || built.output.length !== 1) throw new Error('The worker must be one script.');
  return built.output[0].code;
}
