// Finds, in the server's source, each status and code that it gives to an `ApiError`.
import { readdirSync, readFileSync } from 'node:fs';
import { parseSync } from 'vite';
import { walk } from '../../scripts/messages/sources.ts';

/** These take only the code, at the given place among their arguments. */
const FIXED_STATUSES = {
  TooManyTries: { status: 429, place: 0 },
  notFoundInAccount: { status: 404, place: 1 },
};

/** A status or a code that is computed is `undefined`. */
export function errorsThrownIn(source: string): { status?: number; code?: string }[] {
  if (!/ApiError|TooManyTries|notFoundInAccount/.test(source)) return [];
  return [...walk(parseSync('source.ts', source).program)].flatMap(([node, parents]) => {
    if (node.type !== 'NewExpression' && node.type !== 'CallExpression') return [];
    const owner = parents.find(({ type }) => type === 'ClassDeclaration');
    const name = node.callee.type === 'Super' ? owner?.superClass.name : node.callee.name;
    const values = node.arguments.map(({ value }) => value);
    if (name === 'ApiError') return { status: values[0], code: values[1] };
    if (!Object.hasOwn(FIXED_STATUSES, name)) return [];
    const { status, place } = FIXED_STATUSES[name];
    return { status, code: values[place] };
  });
}

export const THROWN_ERRORS = readdirSync('src', { recursive: true, encoding: 'utf8' })
  .filter((path) => path.endsWith('.ts'))
  .map((path) => `src/${path.replaceAll('\\', '/')}`)
  .flatMap((file) => errorsThrownIn(readFileSync(file, 'utf8')).map((error) => ({ file, ...error })));
