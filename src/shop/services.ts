import { ApiError } from '../api/errors.ts';
import type { PaymentServices } from '../payments/services.ts';

/** What the routes of this folder work with. */
export interface ShopServices extends PaymentServices {
  isShopOn(): Promise<boolean>;
}

export const shopOff = (): ApiError => new ApiError(403, 'shop_off', 'The shop is turned off on this site.');

export async function requireShop({ isShopOn }: ShopServices): Promise<void> {
  if (!(await isShopOn())) throw shopOff();
}
