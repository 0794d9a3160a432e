/** The same seed gives the same draws. */
export class Chance {
  #state: number;

  constructor(seed: number) {
    this.#state = seed;
  }

  /** From 0 up to, and without, 1. A xorshift: quick, and good enough to make up data. */
  fraction(): number {
    this.#state ^= this.#state << 13;
    this.#state ^= this.#state >>> 17;
    this.#state ^= this.#state << 5;
    return (this.#state >>> 0) / 2 ** 32;
  }

  below(limit: number): number {
    return Math.floor(this.fraction() * limit);
  }

  of<T>(items: readonly T[]): T {
    return items[this.below(items.length)] as T;
  }

  /** By Zipf's law, softened so that the first is drawn twice as often as the 21st. */
  skewedOf<T>(items: readonly T[]): T {
    const softening = 20;
    const place = softening * ((1 + items.length / softening) ** this.fraction() - 1);
    return items[Math.floor(place)] as T;
  }

  shuffled<T>(items: readonly T[]): T[] {
    const keyed = items.map((item) => ({ item, key: this.fraction() }));
    return keyed.sort((left, right) => left.key - right.key).map(({ item }) => item);
  }
}
