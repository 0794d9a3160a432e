const segmenter = 'Segmenter' in Intl ? new Intl.Segmenter() : undefined;

/** As a person counts them. */
export function charactersOf(text: string): string[] {
  return segmenter ? Array.from(segmenter.segment(text), ({ segment }) => segment) : [...text];
}
