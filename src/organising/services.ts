import type { PaymentServices } from '../payments/services.ts';
import type { SiteSettings } from './settings/site-settings.ts';

/** What the routes of this folder work with. */
export interface OrganisingServices extends PaymentServices {
  siteSettings: SiteSettings;
  setupCode: string;
  allowsBackupDownload: boolean;
}
