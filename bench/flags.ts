import { AVAILABLE_KINDS, type Kind } from './site.ts';

export function readCount(flag: string, text: string, least: number, most: number): number {
  const count = Number(text);
  if (!Number.isInteger(count) || count < least || count > most)
    throw new Error(`--${flag} must be a whole number from ${least} to ${most}.`);
  return count;
}

export function readKinds(text: string): Kind[] {
  const kinds = text.split(',') as Kind[];
  if (!kinds.every((kind) => AVAILABLE_KINDS.includes(kind)))
    throw new Error(`--database takes ${AVAILABLE_KINDS.join(', ')}, not ${JSON.stringify(text)}.`);
  return kinds;
}
