import { resolve } from 'node:path';
import { crc32 } from 'node:zlib';
import type { Cpu } from '../sim/cpu';
import { EspruinoCpu } from '../sim/espruino/cpu';
import { builtImage } from '../sim/image';
import { InputError } from '../sim/input-error';
import { LiveRunner, namesHost } from '../sim/live';
import { NodeCpu } from '../sim/node-cpu';
import { runStep, runSteps, startOf, type Pace } from '../sim/run';
import { readScenario, type Step } from '../sim/scenario';
import { Simulation } from '../sim/simulation';
import { converse } from './console/prompt';
import { complain, print } from './output';
import { Timeline } from './timeline';

export interface SimOptions {
  json?: boolean;
  espruino?: string;
  live?: boolean;
  /** Whether to stay at the board's console afterwards. */
  console?: boolean;
}

function cpuFor(binary: string | undefined): Cpu {
  try {
    return binary ? new EspruinoCpu(binary, builtImage()) : new NodeCpu(builtImage());
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    throw new InputError(
      code === 'ENOENT' || code === 'EACCES' ? `${binary}: expected the Linux build of Espruino` : message,
    );
  }
}

function untilInterrupted(): Promise<void> {
  return new Promise((done) => ['SIGINT', 'SIGTERM'].forEach((signal) => process.once(signal, () => done())));
}

async function stayAtConsole(simulation: Simulation, steps: Step[], pace: Pace): Promise<void> {
  if (!simulation.board.boots) simulation.board.powerOn();
  await converse({
    isVirtual: true,
    ask: (command) => Promise.resolve(simulation.type(command)),
    async enter(text) {
      const step = { text, line: 0, where: 'console' };
      if (/^@include/i.test(text))
        return runSteps(simulation, readScenario(text.slice('@include'.length).trim(), complain), pace);
      steps.push(step);
      await pace(simulation.clock.now);
      return runStep(simulation, step, pace);
    },
  });
}

/** Returns whether every command was accepted. */
export async function simulate(file: string | undefined, options: SimOptions): Promise<boolean> {
  const steps = file ? readScenario(file, complain) : [];
  const simulation = new Simulation(startOf(steps), cpuFor(options.espruino));
  // The same file is the same device to Home Assistant each time, and another file another.
  simulation.board.serialNumber = `0200${crc32(resolve(file ?? ''))
    .toString(16)
    .padStart(8, '0')}`;
  const timeline = options.json ? undefined : new Timeline(simulation);
  timeline?.assumeZone(steps.map((step) => /^zone +(\S+)/i.exec(step.text)?.[1]).find(Boolean) ?? 'UTC');
  if (options.json) simulation.observers.push((record) => print(JSON.stringify(record)));
  const live = options.live
    ? new LiveRunner(simulation, (host) => steps.some((step) => namesHost(step.text, host)))
    : undefined;
  const pace: Pace = live?.pace ?? ((until) => simulation.clock.runUntil(until));

  let isAccepted = true;
  simulation.observers.push((record) => (isAccepted &&= !('ok' in record) || record.ok || !record.line));
  const run = async (): Promise<void> => {
    await runSteps(simulation, steps, pace);
    if (options.console && timeline) {
      timeline.showsCommands = false;
      await stayAtConsole(simulation, steps, pace);
    } else if (live) await untilInterrupted();
  };
  try {
    await (live ? Promise.race([run(), untilInterrupted()]) : run());
    const summary = simulation.summary();
    simulation.observers.length = 0;
    if (options.json) print(JSON.stringify({ summary }));
    else if (!options.console)
      print(
        Object.entries(summary)
          .map(([key, value]) => `${key} ${value}`)
          .join(', '),
      );
  } finally {
    live?.stop();
    simulation.board.cpu.dispose();
  }
  return isAccepted;
}
