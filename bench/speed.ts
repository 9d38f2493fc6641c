// Time on the real interpreter, as ratios to suncalc in the same process, both run from RAM.
import { lowerProgram } from '../build/host';
import type { EspruinoCpu } from '../src/sim/espruino/cpu';
import { builtImage } from '../src/sim/image';
import type { Simulation } from '../src/sim/simulation';
import { DAY, HOUR, JUNE, SECOND, startHouse } from './house';
import { onInterpreter } from './memory';

export interface Speeds {
  /** How many times as fast as suncalc. */
  position: number;
  events: number;
  /** In suncalc positions. */
  press: number;
  /** In suncalc getTimes. */
  longestCallback: number;
}

const ROUNDS = 9;
const RELAY_PINS = [25, 26, 27, 18, 19, 23, 13, 14];

export function median(values: number[]): number {
  return values.toSorted((a, b) => a - b)[values.length >> 1];
}

/** Seconds for each of `count` runs of `code`, in which `t` is an instant on another day each time. */
function timed(cpu: EspruinoCpu, code: string, count: number): number {
  const loop = `(function () { for (var i = 0; i < ${count}; i++) { var t = ${JUNE} + i * ${DAY + HOUR}; ${code} } })()`;
  cpu.evaluate(`${loop}, 0`);
  return cpu.busyTime / count;
}

/** For each callback in turn, the seconds of it for which a motor ran; and from a settled press to its relay. */
function watchCallbacks(simulation: Simulation, cpu: EspruinoCpu): { callbacks: number[]; presses: number[] } {
  const { board } = simulation;
  const isRunning = (): boolean => RELAY_PINS.some((pin) => board.pins.outputs.get(pin));
  const callbacks: number[] = [];
  const presses: number[] = [];
  const fire = board.fire.bind(board);
  let startedAt = 0;
  let stoppedAt = 0;
  let isPress = false;
  board.interfere = (operation, [pin, level]) => {
    if (operation !== 'digitalWrite' || !RELAY_PINS.includes(pin as number)) return;
    if (!level && board.pins.outputs.get(pin as number)) stoppedAt = cpu.busyTime;
    if (!level || isRunning()) return;
    startedAt = cpu.busyTime;
    if (isPress) presses.push(startedAt);
  };
  board.fire = (...event) => {
    const wasRunning = isRunning();
    startedAt = 0;
    fire(...event);
    if (wasRunning || isRunning()) callbacks.push(isRunning() ? cpu.busyTime - startedAt : stoppedAt);
  };
  simulation.wait(14 * HOUR);
  isPress = true;
  for (let i = 0; i < 10; i++) {
    board.pins.press(32 + (i % 2), 2 * SECOND);
    simulation.wait(5 * SECOND);
  }
  isPress = false;
  simulation.wait(11 * HOUR);
  return { callbacks, presses };
}

function measureOnce(cpu: EspruinoCpu): Speeds & { callbacks: number[] } {
  const { sunPosition, makeSite, solarDay, sunEvent, fixedZone } = builtImage().symbols;
  const simulation = startHouse(JUNE, cpu);
  simulation.wait(HOUR);
  // The one built-in that suncalc needs and Espruino lacks.
  cpu.evaluate('Number.isNaN = isNaN, 0');
  cpu.evaluate(`global.${lowerProgram('bench/suncalc.ts', 'suncalc').slice('var '.length, -1)}, 0`);
  cpu.evaluate(
    `global.site = ${makeSite}(51.05, 13.74, 0), global.zone = ${fixedZone}(0), global.angles = [-0.833, -0.3, -6, -12, -18, 6], 0`,
  );
  const ourEvents = `var day = ${solarDay}(site, zone, t / ${DAY} | 0);
    for (var k = 0; k < 6; k++) { ${sunEvent}(site, day, angles[k], -1); ${sunEvent}(site, day, angles[k], 1); }`;
  const rounds = Array.from({ length: ROUNDS }, () => [
    timed(cpu, 'suncalc.getPosition(t, 51.05, 13.74)', 60),
    timed(cpu, `${sunPosition}(site, t)`, 60),
    timed(cpu, 'suncalc.getTimes(t, 51.05, 13.74)', 6),
    timed(cpu, ourEvents, 6),
  ]);
  const [theirPosition, position, theirEvents, events] = rounds[0].map((_, i) =>
    median(rounds.map((round) => round[i])),
  );
  const { callbacks, presses } = watchCallbacks(simulation, cpu);
  return {
    position: theirPosition / position,
    events: theirEvents / events,
    press: median(presses) / theirPosition,
    longestCallback: NaN,
    callbacks: callbacks.map((time) => time / theirEvents),
  };
}

/** The same day runs three times, and each callback counts with its median, so that a hiccup of the host does not. */
export function speeds(binary: string): Speeds {
  const runs = [0, 1, 2].map(() => onInterpreter(binary, { isUnsampled: true, isFromRam: true }, measureOnce));
  const typical = (key: keyof Speeds): number => median(runs.map((run) => run[key]));
  const callbacks = runs[0].callbacks.map((_, i) => median(runs.map((run) => run.callbacks[i])));
  return {
    position: typical('position'),
    events: typical('events'),
    press: typical('press'),
    longestCallback: Math.max(...callbacks),
  };
}
