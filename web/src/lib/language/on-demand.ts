import { type ComponentType, type LazyExoticComponent, lazy } from 'react';

let loadLaterMessages = async (): Promise<void> => {};

export function setLaterMessages(load: () => Promise<void>): void {
  loadLaterMessages = load;
}

/** React's `lazy`, which first loads the messages that the first page did without, since a module may use them at once. */
export function onDemand<Props>(
  load: () => Promise<{ default: ComponentType<Props> }>,
): LazyExoticComponent<ComponentType<Props>> {
  return lazy(() => loadLaterMessages().then(load));
}
