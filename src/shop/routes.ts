import type { Api } from '../api/schemas.ts';
import type { ShopServices } from './services.ts';

export function addShopRoutes(_api: Api, _services: ShopServices): void {}
