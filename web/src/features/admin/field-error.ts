import { TesseraError } from '../../../../src/client/index.ts';
import { causeOf } from '../../api/errors.ts';

/** Says why a field was refused, after its label. The server's own English calls it by its name in the API. */
export function explainField(error: Error, fields: Record<string, { label: string }>): string | undefined {
  const field = error instanceof TesseraError && error.field ? fields[error.field] : undefined;
  // Not translated: this only matches the server's English.
  return field && `${field.label}: ${causeOf(error).replace(/^The \w+ must /, 'It must ')}`;
}
