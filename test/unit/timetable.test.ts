import { Temporal } from 'temporal-polyfill';
import { expect, test } from 'vitest';
import { toSchedule } from '../../src/receipts/given-schedule.ts';
import { localTimeOfRun } from '../../src/receipts/schedule.ts';
import { Timetable } from '../../src/schedules/timetable.ts';
import { seededNumbers } from '../support/seeded.ts';

const upTo = (count: number) => Array.from({ length: count }, (_, n) => n + 1);

async function inUtc(schedule, count: number) {
  const timetable = await Timetable.of(schedule);
  return upTo(count).map((number) => new Date(timetable.dueAt(number) * 1000).toJSON()?.slice(0, 16));
}

test("the 31st means the month's last day, and a short month does not move the later ones", async () => {
  const monthly = { every: 'month', start: '2027-12-31T09:00', timeZone: 'UTC' };
  expect((await inUtc(monthly, 5)).map((time) => time.slice(0, 10))).toEqual([
    '2027-12-31',
    '2028-01-31',
    '2028-02-29',
    '2028-03-31',
    '2028-04-30',
  ]);
  const yearly = { ...monthly, interval: 12, start: '2028-02-29T09:00' };
  expect([2, 5].map((number) => localTimeOfRun(yearly, number))).toEqual([
    '2029-02-28T09:00',
    '2032-02-29T09:00',
  ]);
});

test('a time that the clocks jump over comes later, and one that they pass twice comes once', async () => {
  const nightly = { every: 'day', timeZone: 'Europe/Berlin' };
  expect(await inUtc({ ...nightly, start: '2027-03-27T02:30' }, 3)).toEqual([
    '2027-03-27T01:30',
    '2027-03-28T01:30',
    '2027-03-29T00:30',
  ]);
  expect(await inUtc({ ...nightly, start: '2027-10-30T02:30' }, 3)).toEqual([
    '2027-10-30T00:30',
    '2027-10-31T00:30',
    '2027-11-01T01:30',
  ]);
});

test.each([
  [{ every: undefined }, 1],
  [{ count: 4 }, 4],
  [{ until: '2027-01-15' }, 3],
  [{ until: '2027-01-15T09:00' }, 3],
  [{ until: '2027-01-15T08:59:59' }, 2],
  [{ until: Date.parse('2027-01-15T00:00Z') / 1000 }, 3],
  [{ until: Date.parse('2027-01-15T00:00Z') / 1000 - 1 }, 2],
  [{ until: '2027-01-15', count: 2 }, 2],
  [{ start: '9999-12-24T09:00' }, 2],
])('with %j a weekly order has %i runs', async (more, count) => {
  const timetable = await Timetable.of(
    toSchedule({ every: 'week', start: '2027-01-01T09:00', timeZone: 'Asia/Tokyo', ...more }),
  );
  expect([count, count + 1].map((number) => timetable.waitingFor(number).status)).toEqual([
    'active',
    'finished',
  ]);
  expect(timetable.firstAfter(Number.MAX_SAFE_INTEGER, 1)).toBe(count + 1);
});

test("random schedules agree with Temporal's own calendar, and no run is skipped or doubled", async () => {
  const below = seededNumbers(1);
  const pick = (choices) => choices[below(choices.length)];
  // Their clocks change at midnight, by half an hour, for Ramadan, or in the southern summer.
  const zones = [
    'Europe/Berlin',
    'America/Santiago',
    'America/Havana',
    'Australia/Lord_Howe',
    'Africa/Casablanca',
    'Pacific/Chatham',
  ];
  for (let round = 0; round < 60; round++) {
    const [every, interval, timeZone] = [pick(['day', 'week', 'month']), pick([1, 1, 2, 5]), pick(zones)];
    // It starts shortly before a change of the clocks, and at about that time of day.
    const change = Temporal.ZonedDateTime.from({
      year: 2027 + below(5),
      month: 1 + below(12),
      day: 1,
      timeZone,
    }).getTimeZoneTransition('next');
    const first = change
      .toPlainDateTime()
      .subtract({ [`${every}s`]: interval * below(4) })
      .add({ minutes: 30 * below(6) - 90 });
    const schedule = { every, interval, timeZone, start: first.toString() };
    const timetable = await Timetable.of(schedule);
    const times = upTo(14).map((number) => timetable.dueAt(number));
    const expected = upTo(14).map(
      (number) =>
        first.add({ [`${every}s`]: interval * (number - 1) }).toZonedDateTime(timeZone).epochMilliseconds /
        1000,
    );
    expect(times, JSON.stringify(schedule)).toEqual(expected);
    for (const [place, time] of times.entries()) {
      expect(time - (times[place - 1] ?? 0)).toBeGreaterThanOrEqual(22 * 3600);
      expect([timetable.firstAfter(time - 1, 1), timetable.firstAfter(time, 1)]).toEqual([
        place + 1,
        place + 2,
      ]);
    }
  }
});
