// An organiser who goes from one page of the console to the next.
import type { Person } from '../server/population.ts';
import { check } from '../server/writes.ts';
import { CONSOLE_PAGE_EVERY_MS } from './pace.ts';
import type { Moment } from './tab.ts';

interface Answer {
  membersCount?: number;
  staffCount?: number;
  members?: { id: number }[];
  member?: { id: number };
}

type Page = [path: string, isRight: (answer: Answer) => boolean];

export function browseConsole(organiser: Person, { scene, traffic, chance }: Moment): void {
  const { people } = scene.population;
  const isFull = ({ members = [] }: Answer): boolean => members.length === 25;
  // Matches are listed by id, so namesakes can fill the first page.
  const isOnOrAfter = ({ members = [] }: Answer, id: number): boolean =>
    members.some((one) => one.id === id) || (isFull({ members }) && members.every((one) => one.id < id));
  const pagesAbout = ({ id, username }: Person): Page[] => [
    [
      '/admin/overview?timeZone=Europe/Berlin',
      ({ membersCount = 0, staffCount = 0 }) => membersCount + staffCount === people.length,
    ],
    ['/admin/members?limit=25&order=name', isFull],
    ['/admin/members?limit=25&order=richest', isFull],
    [`/admin/members?limit=25&query=${username}`, (answer) => isOnOrAfter(answer, id)],
    [`/admin/members/${id}`, ({ member }) => member?.id === id],
  ];
  let turn = organiser.id;
  traffic.repeat(
    async (dueAt) => {
      const pages = pagesAbout(chance.of(people));
      const [path, isRight] = pages[turn++ % pages.length] as Page;
      const { body } = await traffic.sender('console', scene.headersOf(organiser), dueAt).send(path);
      check(isRight(JSON.parse(body)), `${path}: ${body}`);
    },
    chance.fraction() * CONSOLE_PAGE_EVERY_MS,
    () => CONSOLE_PAGE_EVERY_MS,
  );
}
