// Lets the web app import a part of a PO file, as in `import catalogue from './de.po?first'`.
import type { Plugin } from 'vite';
import { messagesIn } from './extract.ts';
import { firstMessagesIn } from './loading.ts';
import { readTranslations } from './po-files.ts';
import { loadedWith, readSources } from './sources.ts';

/** The ids of the messages in each part. */
function divideMessages(): Record<string, string[]> {
  const sources = readSources();
  const first = firstMessagesIn(sources);
  return {
    first: [...first.keys()],
    later: [...messagesIn(sources).keys()].filter((id) => !first.has(id)),
    // The service worker's. Vite has its own use for `?worker`.
    push: [...messagesIn(loadedWith('src/worker/service-worker.ts', sources)).keys()],
  };
}

export function catalogues(): Plugin {
  let parts: Record<string, string[]> | undefined;
  return {
    name: 'catalogues',
    watchChange() {
      parts = undefined;
    },
    load(id) {
      const [, file, part] = /^(.+\.po)\?(?:import&)?(\w+)$/.exec(id) ?? [];
      if (!file || !part) return undefined;
      parts ??= divideMessages();
      const translations = readTranslations(file);
      const catalogue = Object.fromEntries(parts[part]?.map((id) => [id, translations.get(id)]) ?? []);
      return { code: `export default ${JSON.stringify(catalogue)};`, moduleType: 'js' };
    },
  };
}
