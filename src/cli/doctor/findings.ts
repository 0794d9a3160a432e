type Topic =
  'settings' | 'database' | 'clock' | 'address' | 'certificate' | 'headers' | 'streams' | 'well-known';

export interface Finding {
  check: Topic;
  /** Only `failed` changes the exit code. */
  status: 'ok' | 'warning' | 'failed';
  message: string;
  /** What to change. Every warning and failure has it. */
  advice?: string;
}

export function passed(check: Topic, message: string): Finding {
  return { check, status: 'ok', message };
}

export function warning(check: Topic, message: string, advice: string): Finding {
  return { check, status: 'warning', message, advice };
}

export function failed(check: Topic, message: string, advice: string): Finding {
  return { check, status: 'failed', message, advice };
}
