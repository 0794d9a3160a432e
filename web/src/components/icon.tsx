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
  private: 'M6 11h12v9H6zM9 11V8a3 3 0 016 0v3',
  friends: 'M9 5a3 3 0 100 6 3 3 0 000-6zM3 19c0-3 3-5 6-5s6 2 6 5M16 5a3 3 0 010 6M18 14c2 1 3 3 3 5',
  public: 'M12 3a9 9 0 100 18 9 9 0 000-18zM3 12h18M12 3c-5 5-5 13 0 18M12 3c5 5 5 13 0 18',
};

export type IconName = keyof typeof PATHS;

export function Icon({ name }: { name: IconName }): ReactNode {
  return (
    <svg className="icon" viewBox="0 0 24 24" aria-hidden="true">
      <path d={PATHS[name]} />
    </svg>
  );
}
