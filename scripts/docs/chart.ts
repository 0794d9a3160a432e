// Draws the table of rates in the performance page as bars, so that the figures are kept in one place.

export const RATES_PAGE = 'docs/performance.md';
export const RATES_CHART = 'docs/rates.svg';

// From Okabe and Ito's palette, which colour-blind readers can tell apart.
const COLOURS = ['#0072b2', '#e69f00', '#009e73', '#cc79a7'];

// In pixels.
const WIDTH = 720;
const MARGIN = 16;
const BARS_LEFT = 210;
const BARS_TOP = 52;
const LONGEST_BAR = 440;
const BAR_HEIGHT = 13;
const ROW_GAP = 12;

interface Rates {
  databases: string[];
  rows: { work: string; rates: number[] }[];
}

/** Reads the table under "Rates". Each of its cells starts with a rate, and then has a ratio in brackets. */
function readRates(page: string): Rates {
  const table = /^## Rates\n[\s\S]*?((?:^\|.*\n)+)/m.exec(page)?.[1];
  if (!table) throw new Error(`${RATES_PAGE} has no table under "Rates".`);
  const [[, ...databases] = [], , ...lines] = table
    .trim()
    .split('\n')
    .map((line) => line.slice(2, -2).split(' | '));
  return { databases, rows: lines.map(([work = '', ...cells]) => ({ work, rates: cells.map(readRate) })) };
}

function readRate(cell: string): number {
  const digits = /^([\d,]+) \(/.exec(cell)?.[1];
  if (!digits) throw new Error(`"${cell}" in ${RATES_PAGE} is not a rate with its ratio.`);
  return Number(digits.replaceAll(',', ''));
}

const label = (x: number, y: number, text: string, anchor = 'start'): string =>
  `<text x="${x}" y="${y}" text-anchor="${anchor}" dominant-baseline="central">${text}</text>`;

const bar = (x: number, y: number, length: number, place: number, text: string): string =>
  `<rect x="${x}" y="${y}" width="${length}" height="${BAR_HEIGHT - 1}" fill="${COLOURS[place]}"/>` +
  label(x + length + 5, y + BAR_HEIGHT / 2, text);

export function drawRates(page: string): string {
  const { databases, rows } = readRates(page);
  const highest = Math.max(...rows.flatMap(({ rates }) => rates));
  const rowHeight = databases.length * BAR_HEIGHT + ROW_GAP;
  const height = BARS_TOP + rows.length * rowHeight;
  const keyWidth = Math.floor((WIDTH - BARS_LEFT) / databases.length);
  const key = databases.map((name, place) => bar(BARS_LEFT + place * keyWidth, MARGIN, 12, place, name));
  const bars = rows.flatMap(({ work, rates }, row) => {
    const top = BARS_TOP + row * rowHeight;
    return [
      label(BARS_LEFT - 10, top + (rowHeight - ROW_GAP) / 2, work, 'end'),
      ...rates.map((rate, place) => {
        const length = Math.round((LONGEST_BAR * rate) / highest);
        return bar(BARS_LEFT, top + place * BAR_HEIGHT, length, place, rate.toLocaleString('en'));
      }),
    ];
  });
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${WIDTH}" height="${height}" viewBox="0 0 ${WIDTH} ${height}" font-family="sans-serif" font-size="12">`,
    '<title>Answers a second, by work and database</title>',
    '<rect width="100%" height="100%" fill="#fff"/>',
    label(BARS_LEFT - 10, MARGIN + BAR_HEIGHT / 2, 'Answers a second on', 'end'),
    ...key,
    ...bars,
    '</svg>\n',
  ].join('\n');
}
