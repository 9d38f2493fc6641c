// Espruino's own JavaScript console.
import { InputError } from '../../sim/input-error';
import type { Port } from '../port/port';

/** Makes Espruino run the line without echoing it. */
const SILENTLY = '\x10';
/** Drops unfinished input, however many lines it has, in Espruino's console as in Sunblind's. */
const INTERRUPT = '\x03';
const TRIES = 12;

let questions = 0;

/** The value of a JavaScript expression, or undefined if no answer comes. */
async function tryEvaluate<Value>(port: Port, code: string, patience: number): Promise<{ value: Value } | undefined> {
  const number = ++questions;
  // In two parts, so that an echo does not look like the answer.
  port.send(`${SILENTLY}print("<"+"${number}>"+JSON.stringify({value:${code}}))\n`);
  const line = (await port.linesUntil((each) => each.includes(`<${number}>`), patience))?.at(-1);
  return line
    ? (JSON.parse(line.slice(line.indexOf(`<${number}>`) + `<${number}>`.length)) as { value: Value })
    : undefined;
}

export async function evaluate<Value>(port: Port, code: string): Promise<Value> {
  const answer = await tryEvaluate<Value>(port, code, 30_000);
  if (!answer) throw new InputError(`${port.path}: Espruino has stopped answering; check the cable, and flash again`);
  return answer.value;
}

/** For a statement after which no answer comes, such as a restart. */
export function execute(port: Port, code: string): void {
  port.send(`${SILENTLY}${code}\n`);
}

/** Waits for the JavaScript console, and asks a running Sunblind to hand it over. */
export async function reachRepl(port: Port): Promise<void> {
  for (let i = 0; i < TRIES; i++) {
    if (await tryEvaluate(port, '1', 1000)) return;
    port.send(INTERRUPT);
    await port.linesUntil(() => false, 300);
    port.send('repl\r');
    await port.linesUntil((line) => line === 'ok', 700);
    await port.linesUntil(() => false, 300);
  }
  throw new InputError(
    `${port.path}: neither Espruino nor Sunblind answers; docs/flashing.md says how to put Espruino on the board first`,
  );
}
