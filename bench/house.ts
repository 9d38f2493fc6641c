// The reference house on a virtual board.
import type { Cpu } from '../src/sim/cpu';
import { packagePath } from '../src/sim/image';
import { readScenario } from '../src/sim/scenario';
import { Simulation } from '../src/sim/simulation';

export const SECOND = 1000;
export const MINUTE = 60 * SECOND;
export const HOUR = 60 * MINUTE;
export const DAY = 24 * HOUR;

/** The first Monday in June, when all four jobs have run within a week and the sun is on every window. */
export const JUNE = Date.parse('2027-06-07T00:00:00+02:00');

export function linesOf(example: string): string[] {
  return readScenario(packagePath(`examples/${example}`), console.error)
    .map((step) => step.text)
    .filter((text) => !text.startsWith('@'));
}

export function typeAll(simulation: Simulation, lines: string[]): void {
  for (const line of lines) {
    const { ok, reply } = simulation.type(line);
    if (!ok) throw new Error(`${line}: ${reply.join(' ')}`);
  }
}

export function startHouse(start: number, cpu?: Cpu, lines: string[] = linesOf('reference-house.conf')): Simulation {
  const simulation = new Simulation(start, cpu);
  simulation.observers.push((record) => {
    if ('event' in record && record.event.startsWith('* fault')) throw new Error(record.event);
  });
  simulation.board.powerOn();
  typeAll(simulation, lines);
  return simulation;
}

/** Every command that leaves the controller running, each in a demanding form. It needs a blind named `living`. */
export const TOUR = `
  status|json status|rules|why living|json why living at 2027-12-21T12:00|json plan living|sun|moon|json times|time|info|log|export
  help|help job|json next 5 "37 */2 15-23/4 L 8,12 *"|next 3 "bussiness days except fridays at sunset-15m latest 20:00"
  calc "next friday 6pm" add "+1M-1d" zone Asia/Tokyo format "dddd, MMMM Do YYYY [at] H:mm"|zone Europe/Berlin|site 51.05 13.74
  move all 40 until sunset|stop all|release all|set cloud 80 for 1h keep|unset cloud|blind living lag=200ms|board devkit|rtc ds3231
  window living blind-spot=150..160:30|shade living restrict|switch spare|input contact pin=D15|group pair living,spare
  rule living at 1 max 80 between moonrise sunrise+1h on 2nd tue if (sun.elevation > 10 or not cloud) for 5m|disable living 1|enable living 1|why living
  oversteer living 50 if moon.fraction > 0.5|remove living 1|remove pair|remove spare|remove contact|calibrate living|calibrate living cancel
  job test "first monday of the month at 9am" zone=America/New_York retries=2 ping=http://monitor.example/abc if not cloud do move living 30 ; set done 1
  run test|pause all|resume all|shift test +10m|json jobs|history all|remove test|time set 2027-06-08T15:00`
  .trim()
  .split(/\s*[|\n]\s*/);

/** A day with buttons, an alarm and a restart; then the tour. */
export function operate(simulation: Simulation): void {
  simulation.wait(14 * HOUR);
  for (const pin of [33, 32, 32, 39]) {
    simulation.board.pins.press(pin, 3 * SECOND);
    simulation.wait(10 * SECOND);
  }
  simulation.wait(10 * HOUR);
  simulation.board.powerOff();
  simulation.board.powerOn();
  simulation.wait(13 * HOUR);
  for (const line of TOUR) {
    typeAll(simulation, [line]);
    simulation.wait(3 * SECOND);
  }
}

/** All of `operate`, and then the whole configuration anew. */
export function exercise(simulation: Simulation): void {
  const lines = simulation.type('export').reply;
  operate(simulation);
  typeAll(simulation, ['begin', ...lines, 'commit']);
  simulation.wait(MINUTE);
}
