// The console's types, taken from the route schemas as those in `types.ts` are.
export type { Role } from '../actors/roles.ts';
export type { LogAction, LogEntry, LogPage, LogQuery } from '../organising/log/schemas.ts';
export type { ConsoleSettings, ConsoleSettingsChanges } from '../organising/settings/schemas.ts';
