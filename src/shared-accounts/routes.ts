import type { Api } from '../api/schemas.ts';
import type { SharedAccountServices } from './services.ts';

export function addSharedAccountRoutes(_api: Api, _services: SharedAccountServices): void {}
