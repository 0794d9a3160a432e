import type { OrganisingServices } from '../organising/services.ts';

/** What the routes of this folder work with. */
export type StudyServices = OrganisingServices;
