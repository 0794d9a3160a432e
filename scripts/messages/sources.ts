// Reads the web app's modules.
import { readdirSync, readFileSync } from 'node:fs';
import { posix } from 'node:path';
import { fileURLToPath } from 'node:url';
import { type ESTree, parseSync } from 'vite';

export const WEB_FOLDER = fileURLToPath(new URL('../../web/', import.meta.url));

export interface Source {
  /** From `web/`. */
  file: string;
  text: string;
  program: ESTree.Program;
}

export function parseSource(file: string, text = readFileSync(`${WEB_FOLDER}${file}`, 'utf8')): Source {
  return { file, text, program: parseSync(file, text).program };
}

export function readSources(): Source[] {
  return readdirSync(`${WEB_FOLDER}src`, { recursive: true, encoding: 'utf8' })
    .filter((path) => /\.tsx?$/.test(path))
    .map((path) => `src/${path.replaceAll('\\', '/')}`)
    .sort()
    .map((file) => parseSource(file));
}

/** The module, and all that are loaded with it. */
export function loadedWith(entry: string, sources: readonly Source[]): Source[] {
  const files = new Set([entry]);
  const byFile = new Map(sources.map((source) => [source.file, source]));
  for (const file of files)
    for (const node of byFile.get(file)?.program.body ?? []) {
      const isOfTypes = 'importKind' in node && node.importKind === 'type';
      if ('source' in node && node.source && !isOfTypes)
        files.add(posix.join(posix.dirname(file), node.source.value));
    }
  return sources.filter(({ file }) => files.has(file));
}

export const lineOf = ({ text }: Source, node: ESTree.Node): number =>
  text.slice(0, node.start).split('\n').length;

const isNode = (value: unknown): value is ESTree.Node =>
  typeof value === 'object' && value !== null && 'type' in value;

/** Every node, with those that hold it, the nearest first. */
export function* walk(
  node: ESTree.Node,
  parents: ESTree.Node[] = [],
): Generator<[ESTree.Node, ESTree.Node[]]> {
  yield [node, parents];
  for (const child of Object.values(node).flat().filter(isNode)) yield* walk(child, [node, ...parents]);
}
