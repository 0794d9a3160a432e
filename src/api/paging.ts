import Type from 'typebox';

export interface PageSize {
  usual: number;
  most: number;
}

/** The schema of a route's `limit`. */
export function Limit({ usual, most }: PageSize) {
  return Type.Optional(
    Type.Integer({ minimum: 1, description: `Default ${usual}. More than ${most} gives ${most}.` }),
  );
}

export function rowsToRead(limit: number | undefined, { usual, most }: PageSize): number {
  return Math.min(limit ?? usual, most);
}
