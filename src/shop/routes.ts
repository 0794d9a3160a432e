import type { Api } from '../api/schemas.ts';
import { addItemRoutes } from './items/routes.ts';
import { addOrderRoutes } from './orders/routes.ts';
import type { ShopServices } from './services.ts';

export function addShopRoutes(api: Api, services: ShopServices): void {
  addItemRoutes(api, services);
  addOrderRoutes(api, services);
}
