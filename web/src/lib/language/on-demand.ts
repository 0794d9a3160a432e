import { type ComponentType, createElement, type FunctionComponent, use } from 'react';

let loadLaterMessages = async (): Promise<void> => {};

export function setLaterMessages(load: () => Promise<void>): void {
  loadLaterMessages = load;
}

/** Loads code after the messages that the first page did without, since a module may use them as soon as it runs. */
export function withLaterMessages<Module>(load: () => Promise<Module>): Promise<Module> {
  return loadLaterMessages().then(load);
}

export interface Preloadable {
  /** Gives nothing if the code is there. Otherwise it fetches it, also after an earlier failure. */
  preload(): Promise<unknown> | undefined;
}

/**
 * Use this in place of React's `lazy`. It loads the messages too, and does not suspend once `preload` is done.
 *
 * @param load Gives the component, or a module that has it as its default.
 */
export function onDemand<Props extends object>(
  load: () => Promise<ComponentType<Props> | { default: ComponentType<Props> }>,
): FunctionComponent<Props> & Preloadable {
  let loading: Promise<ComponentType<Props>> | undefined;
  let loaded: ComponentType<Props> | undefined;

  function start(): Promise<ComponentType<Props>> {
    loading = withLaterMessages(load).then((result) => {
      loaded = 'default' in result ? result.default : result;
      return loaded;
    });
    return loading;
  }

  // Rendering keeps a failure, for the error page to show. Trying again there would never end.
  const OnDemand = (props: Props) => createElement(loaded ?? use(loading ?? start()), props);
  return Object.assign(OnDemand, { preload: () => (loaded ? undefined : start()) });
}
