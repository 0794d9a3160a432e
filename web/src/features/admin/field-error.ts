import { TesseraError } from '../../../../src/client/index.ts';
import { faultOfField } from '../../api/errors.ts';
import { labelled } from '../../lib/language/messages.ts';

/** Says why a field was refused, after its label. The server's own English calls it by its name in the API. */
export function explainField(error: Error, fields: Record<string, { label: string }>): string | undefined {
  if (!(error instanceof TesseraError) || !error.field) return undefined;
  const field = fields[error.field];
  return field && labelled(field.label, faultOfField(error));
}
