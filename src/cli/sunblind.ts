import { Command, CommanderError } from 'commander';
import { VERSION } from '../firmware/generated/tables';
import { packagePath } from '../sim/image';
import { InputError } from '../sim/input-error';
import { complain, styled } from './output';
import { simulate, type SimOptions } from './sim';

const EXIT_REFUSED = 1;
const EXIT_USAGE = 2;

const program = new Command('sunblind')
  .description('Simulates, checks, flashes and talks to Sunblind blind controllers.')
  .version(VERSION)
  .showHelpAfterError('(add --help for the usage and examples)')
  .exitOverride();

/** `run` resolves to whether all went well. */
function command<Parameters extends unknown[]>(
  usage: string,
  description: string,
  examples: string[],
  run: (...parameters: Parameters) => Promise<boolean> | boolean,
): Command {
  return program
    .command(usage)
    .description(description)
    .addHelpText('after', `\nExamples:\n${examples.map((example) => `  sunblind ${example}`).join('\n')}`)
    .action(async (...parameters: unknown[]) => {
      if (!(await run(...(parameters as Parameters)))) process.exitCode = EXIT_REFUSED;
    });
}

command('demo', 'run an example house through a day, then stay at its console', ['demo'], () =>
  simulate(packagePath('examples/day.sim'), { console: process.stdin.isTTY && process.stdout.isTTY }),
);

command(
  'sim <file>',
  'run a scenario or a configuration on a virtual board',
  ['sim day.sim', 'sim house.conf --live'],
  (file: string, options: SimOptions) => simulate(file, options),
)
  .option('--json', 'print the trace, one object a line')
  .option('--espruino <path>', 'run on the Linux build of Espruino')
  .option('--live', 'run in real time, with real sockets to the hosts that the file names');

process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  // A reader such as `head` has seen enough.
  if (error.code !== 'EPIPE') throw error;
  process.exit();
});

try {
  await program.parseAsync();
} catch (error) {
  if (error instanceof InputError) complain(`${styled('red', 'error:', process.stderr)} ${error.message}`);
  else if (!(error instanceof CommanderError)) throw error;
  process.exitCode = error instanceof CommanderError ? error.exitCode && EXIT_USAGE : EXIT_REFUSED;
}
