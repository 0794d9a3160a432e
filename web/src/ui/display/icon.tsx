import type { ReactNode } from 'react';

const PATHS = {
  home: 'M4 11l8-7 8 7v9h-5v-6H9v6H4z',
  search: 'M11 4a7 7 0 100 14 7 7 0 000-14zM16 16l5 5',
  inbox: 'M4 13l2-8h12l2 8v6H4zM4 13h5l1 2h4l1-2h5',
  person: 'M12 4a4 4 0 100 8 4 4 0 000-8zM4 21c0-4 4-6 8-6s8 2 8 6',
  key: 'M8 8a4 4 0 100 8 4 4 0 000-8zM12 12h9v4M17 12v3',
  bell: 'M5 17l2-3v-4a5 5 0 0110 0v4l2 3zM10 20h4',
  heart: 'M12 20c-5-3.5-8-6.5-8-10.5a4.2 4.2 0 018-2 4.2 4.2 0 018 2c0 4-3 7-8 10.5z',
  comment: 'M4 5h16v11h-9l-4 4v-4H4z',
  remove: 'M6 6l12 12M18 6L6 18',
  back: 'M15 5l-7 7 7 7',
  onward: 'M9 5l7 7-7 7',
  wallet: 'M4 7v11a2 2 0 002 2h14V9H6a2 2 0 010-4h12v4M16 14.5h.01',
  shop: 'M5 8h14l1 12H4zM9 11V7a3 3 0 016 0v4',
  code: 'M4 4h6v6H4zM14 4h6v6h-6zM4 14h6v6H4zM14 14h3v3h3v3M14 20h.01M20 14h.01',
  send: 'M7 17L17 7M9 7h8v8',
  receive: 'M17 7L7 17M15 17H7V9',
  check: 'M5 13l4 4L19 7',
  clock: 'M12 3a9 9 0 100 18 9 9 0 000-18zM12 7v5l3 2',
  warning: 'M12 4l9 16H3zM12 10v4M12 17h.01',
  copy: 'M9 9h11v11H9zM5 15H4V4h11v1',
  share: 'M12 15V3M8 7l4-4 4 4M5 12v8h14v-8',
  download: 'M12 4v11M8 11l4 4 4-4M5 20h14',
  device: 'M7 3h10v18H7zM11 18h2',
  shield: 'M12 3l8 3v6c0 5-4 8-8 9-4-1-8-4-8-9V6z',
  list: 'M8 6h12M8 12h12M8 18h12M4 6h.01M4 12h.01M4 18h.01',
  block: 'M12 3a9 9 0 100 18 9 9 0 000-18zM6 6l12 12',
  sliders: 'M4 7h9M17 7h3M15 4v6M4 17h3M11 17h9M9 14v6',
  brackets: 'M8 7l-5 5 5 5M16 7l5 5-5 5',
  private: 'M6 11h12v9H6zM9 11V8a3 3 0 016 0v3',
  friends: 'M9 5a3 3 0 100 6 3 3 0 000-6zM3 19c0-3 3-5 6-5s6 2 6 5M16 5a3 3 0 010 6M18 14c2 1 3 3 3 5',
  public: 'M12 3a9 9 0 100 18 9 9 0 000-18zM3 12h18M12 3c-5 5-5 13 0 18M12 3c5 5 5 13 0 18',
};

export type IconName = keyof typeof PATHS;

/** These point along the line, so they are mirrored on a right-to-left page. */
const DIRECTIONAL: IconName[] = ['back', 'onward', 'send', 'receive', 'list', 'comment'];

export function Icon({ name }: { name: IconName }): ReactNode {
  return (
    <svg
      className="icon"
      viewBox="0 0 24 24"
      aria-hidden="true"
      data-directional={DIRECTIONAL.includes(name) || undefined}
    >
      <path d={PATHS[name]} />
    </svg>
  );
}
