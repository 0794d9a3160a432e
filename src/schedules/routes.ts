import type { Api } from '../api/schemas.ts';
import type { PaymentServices } from '../payments/services.ts';

export function addScheduleRoutes(_api: Api, _services: PaymentServices): void {}
