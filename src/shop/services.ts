import type { PaymentServices } from '../payments/services.ts';

/** What the routes of this folder work with. */
export interface ShopServices extends PaymentServices {
  isShopOn(): Promise<boolean>;
}
