// The typed client shares these with the server, so this file imports nothing.

export const SHOP_LIMITS = {
  nameCharacters: 80,
  descriptionCharacters: 500,
  itemsPerAccount: 200,
  stock: 1_000_000,
  quantity: 1000,
} as const;

/** The note that a purchase has unless its buyer gives another. */
export const purchaseNote = (name: string, quantity: number): string =>
  quantity === 1 ? name : `${quantity} × ${name}`;
