import { loadTimeZones, type SecondsOf } from '../base/time-zones.ts';
import { localTimeOfRun, type Schedule } from '../receipts/schedule.ts';
import { endedAs, type OrderState } from './rows.ts';

/** When the runs of a schedule are due, in Unix seconds. The first run has the number 1. */
export class Timetable {
  readonly schedule: Schedule;
  readonly #secondsOf: SecondsOf;
  /** By the run's number. Looking a time up in its zone takes longer than all else that a run needs. */
  readonly #dueTimes = new Map<number, number>();

  private constructor(schedule: Schedule, secondsOf: SecondsOf) {
    this.schedule = schedule;
    this.#secondsOf = secondsOf;
  }

  static async of(schedule: Schedule): Promise<Timetable> {
    return new Timetable(schedule, await loadTimeZones());
  }

  /** `Infinity` if the schedule has no such run. */
  dueAt(number: number): number {
    let due = this.#dueTimes.get(number);
    if (due === undefined) {
      const localTime = localTimeOfRun(this.schedule, number);
      due = localTime === undefined ? Infinity : this.#secondsOf(localTime, this.schedule.timeZone);
      this.#dueTimes.set(number, due);
    }
    return due;
  }

  /** The first run from `number` on that is due after this time. It may be one that the schedule does not have. */
  firstAfter(time: number, number: number): number {
    // Years of runs may have passed, so the step doubles until it goes too far, and then starts again.
    let step = 1;
    while (this.dueAt(number) <= time) {
      if (this.dueAt(number + step - 1) > time) step = 1;
      number += step;
      step *= 2;
    }
    return number;
  }

  /** The state of an order that goes on with this run, or that has finished if there is none. */
  waitingFor(number: number): Pick<OrderState, 'status' | 'is_live' | 'next_run' | 'next_due_at'> {
    const due = this.dueAt(number);
    if (due === Infinity) return { ...endedAs('finished'), next_run: number };
    return { status: 'active', is_live: 1, next_run: number, next_due_at: due };
  }
}
