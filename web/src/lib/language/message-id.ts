/**
 * A built catalogue knows a message by this short hash (FNV-1a), so that it need not repeat the English. The build stops
 * if two messages have the same.
 */
export function messageIdOf(english: string, context = ''): string {
  let hash = 0x811c9dc5;
  for (const character of `${context}|${english}`)
    hash = Math.imul(hash ^ character.charCodeAt(0), 0x01000193);
  return (hash >>> 0).toString(36);
}
