import { type ComponentType, type LazyExoticComponent, lazy } from 'react';

let loadLaterMessages = async (): Promise<void> => {};

export function setLaterMessages(load: () => Promise<void>): void {
  loadLaterMessages = load;
}

/** First loads the messages that the first page did without, since a module may use them at once. */
export const withLaterMessages = <Loaded>(load: () => Promise<Loaded>): Promise<Loaded> =>
  loadLaterMessages().then(load);

/** React's `lazy`, with those messages. */
export function onDemand<Props>(
  load: () => Promise<{ default: ComponentType<Props> }>,
): LazyExoticComponent<ComponentType<Props>> {
  return lazy(() => withLaterMessages(load));
}
