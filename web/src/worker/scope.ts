export const worker = self as unknown as ServiceWorkerGlobalScope;

/** The language of the page that registered this worker. A page in another language replaces the worker. */
export const language: string = new URL(location.href).searchParams.get('language') ?? 'en';
