import type { PromptEvent } from '../../../../../src/client/index.ts';
import { browserValue } from '../../../lib/tab-storage.ts';

export interface Outbox {
  /** Their pseudonym. */
  participant: string;
  /** `endedAt` is by this device's clock, and is sent as an age. */
  reports: (Omit<PromptEvent, 'ageMs' | 'capabilities'> & { challenge: string; endedAt: number })[];
}

export const storedOutbox = browserValue<Outbox>('study events');
