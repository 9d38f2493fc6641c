import type { DayLimit } from '../days';
import type { Unit } from '../schedule';
import type { Place, TimeSpec } from '../time-spec';

/** What has been understood so far. */
export interface Phrase {
  words: string[];
  place: Place;
  anchor: number;
  today: number;
  /** Whether it names one instant for `calc`, in which `last friday` lies in the past. */
  isForCalc: boolean;

  isRepeating?: boolean;
  isOnce?: boolean;
  /** One date, or one instant. */
  onDay?: number;
  instant?: number;
  isCountdown?: boolean;
  /** Whether `calc` keeps the time of day, as for `in 3 days`. */
  keepsTime?: boolean;

  interval?: number;
  longestInterval?: number;
  between?: TimeSpec[];
  /** The minute of an hourly schedule. */
  minute?: number;
  stride?: number;
  unit?: Unit;

  /** Days of which one must hold; and exceptions, of which none may. */
  choices: DayLimit[];
  exceptions: DayLimit[];
  isExcepting?: boolean;
  months: number;
  /** The dates of `march 1st and july 4th`. */
  dates: DayLimit[];
  year?: number;

  times: TimeSpec[];
  /** Those written without am or pm, which `evening` moves on by twelve hours. */
  bareTimes: TimeSpec[];
  /** The time that a part of the day stands for. */
  partOfDay?: number;
}
