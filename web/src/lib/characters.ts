// Not translated: it is the name of a class.
const segmenter = 'Segmenter' in Intl ? new Intl.Segmenter() : undefined;

/** Splits text into grapheme clusters, which are what a person counts as characters. */
export function charactersOf(text: string): string[] {
  return segmenter ? Array.from(segmenter.segment(text), ({ segment }) => segment) : [...text];
}
