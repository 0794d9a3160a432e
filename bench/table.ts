import { showProgress } from './server/progress.ts';

export function printRow(title: string, ...figures: (number | string)[]): void {
  showProgress('');
  const cells = figures.map((figure) => String(typeof figure === 'number' ? Math.round(figure) : figure));
  console.log(title.padEnd(40) + cells.map((cell) => cell.padStart(12)).join(''));
}
