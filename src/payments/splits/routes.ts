import type { Api } from '../../api/schemas.ts';
import type { PaymentServices } from '../../payments/services.ts';

export function addSplitRoutes(_api: Api, _services: PaymentServices): void {}
