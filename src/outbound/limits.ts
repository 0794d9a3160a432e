// The typed client exports these, so this must import nothing of the server's.

/** Who may have webhooks. */
export const WEBHOOK_RULES = ['organisers', 'all', 'off'] as const;
export type WebhookRule = (typeof WEBHOOK_RULES)[number];

export const WEBHOOK_LIMITS = { perAccount: 5, urlCharacters: 2000, listedDeliveries: 100 } as const;
