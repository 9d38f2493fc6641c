// The reference house through a year in Node.
import { DAY, JUNE, linesOf, startHouse } from './house';

export interface Year {
  wakeupsADay: number;
  erasesAYear: number;
  seconds: number;
}

export function runYear(lines: string[] = linesOf('reference-house.conf'), days: number = 365): Year {
  const simulation = startHouse(JUNE, undefined, lines);
  const started = performance.now();
  simulation.wait(days * DAY);
  const { wakeups, maxPageErases } = simulation.summary();
  return {
    wakeupsADay: wakeups / days,
    erasesAYear: (maxPageErases * 365) / days,
    seconds: (performance.now() - started) / 1000,
  };
}

/** How many times as long two months take with ten times the rules. Each copy is some minutes off its original. */
export function costOfTenfoldRules(): number {
  const house = linesOf('reference-house.conf');
  const copies = Array.from({ length: 9 }, (_, i) =>
    house
      .filter((line) => line.startsWith('rule '))
      .map((line) =>
        line.replace(/(\d\d:\d)0/g, `$1${i + 1}`).replace(/(civil\w+|sunrise|sunset)(?= )/, `$1+${i + 1}m`),
      ),
  );
  return runYear([...house, ...copies.flat()], 60).seconds / runYear(house, 60).seconds;
}
