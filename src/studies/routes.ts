import type { Api } from '../api/schemas.ts';
import { addDesignRoutes } from './design/routes.ts';
import { addJoiningRoutes } from './joining/routes.ts';
import { addRecordingRoutes } from './recording/routes.ts';
import { addResultRoutes } from './results/routes.ts';
import type { StudyServices } from './services.ts';

export function addStudyRoutes(api: Api, services: StudyServices): void {
  addDesignRoutes(api, services);
  addRecordingRoutes(api, services);
  addJoiningRoutes(api, services);
  addResultRoutes(api, services);
}
