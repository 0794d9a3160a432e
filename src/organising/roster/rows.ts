// The form that text and workbooks have in common.

/** A row that is not empty. Its cells are trimmed. */
export interface Row {
  line: number;
  cells: string[];
}

export interface Table {
  rows: Row[];
  /** A comma in a name may then have pushed the cells after it to the right. */
  isCommaSeparated: boolean;
}

/** Guesses look at no more rows than this. */
export const SAMPLE_ROWS = 60;

export const filledCells = (row: Row): string[] => row.cells.filter(Boolean);

export const widthOf = (rows: Row[]): number => Math.max(0, ...rows.map((row) => row.cells.length));

/** The first values of a column, without the empty ones. */
export const valuesIn = (rows: Row[], column: number): string[] =>
  rows.slice(0, SAMPLE_ROWS).flatMap((row) => row.cells[column] || []);

export const most = <Item>(items: Item[], test: (item: Item) => boolean): boolean =>
  items.filter((item) => test(item)).length > items.length / 2;

export function withoutEmptyColumns(rows: Row[]): Row[] {
  const isFilled = Array.from({ length: widthOf(rows) }, (_none, column) =>
    rows.some((row) => row.cells[column]),
  );
  if (isFilled.every(Boolean)) return rows;
  return rows.map(({ line, cells }) => ({ line, cells: cells.filter((_cell, column) => isFilled[column]) }));
}
