/** In hundredths. Those that are left over go to the first shares, one each. */
export function equalShares(total: number, count: number): number[] {
  return Array.from(
    { length: count },
    (_, place) => Math.floor(total / count) + (place < total % count ? 1 : 0),
  );
}
