const START = '\u2068';
const END = '\u2069';

/** For text that goes inside a bidirectional isolate. A surplus end in it would close that early, and a missing one leave it open. */
export function withBalancedIsolates(text: string): string {
  let depth = 0;
  const balanced = text.replace(/[\u2066-\u2069]/g, (mark) => {
    if (mark === END && depth === 0) return '';
    depth += mark === END ? -1 : 1;
    return mark;
  });
  return balanced + END.repeat(depth);
}

/** What `bdi` does, for plain text. */
export const isolate = (text: string): string => START + withBalancedIsolates(text) + END;
