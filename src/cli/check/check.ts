import { applyConfiguration, consoleOf, readConfiguration, reportProblem, virtualBoard } from '../configuration';
import { complain, print } from '../output';
import { datesOf } from '../year';
import { adviceOn } from './advice';

export interface CheckOptions {
  print?: boolean;
  quick?: boolean;
}

function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? '' : 's'}`;
}

/** Standard output carries only the export. */
export async function check(file: string, options: CheckOptions): Promise<boolean> {
  const steps = readConfiguration(file);
  const simulation = virtualBoard();
  const { refusals } = await applyConfiguration(consoleOf(simulation), steps);
  if (refusals) {
    complain(`${file}: ${counted(refusals, 'line')} refused`);
    return false;
  }
  const { lines } = simulation.ask<{ lines: string[] }>('export');
  if (options.print) lines.forEach((line) => print(line));
  if (!lines.length) reportProblem(file, 'warning', 'it holds no configuration');
  for (const advice of options.quick ? [] : adviceOn(simulation, datesOf(new Date().getUTCFullYear() + 1))) {
    const step = advice.line
      ? steps.findLast(({ text }) =>
          text
            .replace(/\s+#.*/, '')
            .split(/\s+/)
            .join(' ')
            .endsWith(advice.line),
        )
      : undefined;
    reportProblem(step?.where ?? file, 'warning', advice.text);
  }
  if (!options.print) print(`${file}: ${counted(steps.length, 'line')} accepted`);
  return true;
}
