// Running the built command, and whatever else a test needs of this computer.
import { execFile, spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { packagePath } from '../../src/sim/image.ts';

export const COMMAND = packagePath('dist/cli/sunblind.js');
export const ESPRUINO = process.env.ESPRUINO_BIN;

const scratch = mkdtempSync(join(tmpdir(), 'sunblind-test-'));
process.on('exit', () => rmSync(scratch, { recursive: true, force: true }));

export function scratchFolder() {
  return mkdtempSync(join(scratch, 'case-'));
}

export function fileWith(content, name = 'house.conf') {
  const path = join(scratchFolder(), name);
  writeFileSync(path, content);
  return path;
}

export function hasProgram(name) {
  return spawnSync('sh', ['-c', 'PATH=$PATH:/usr/sbin command -v "$0"', name], { encoding: 'utf8' }).stdout.trim();
}

/** Shows the tests as skipped where what they need is missing. */
export function describeIf(isPossible, title, tests) {
  (isPossible ? describe : describe.skip)(title, tests);
}

export function runProgram(file, parameters, { input = '', ...options } = {}) {
  return new Promise((done) => {
    const env = { ...process.env, XDG_STATE_HOME: scratch };
    const child = execFile(file, parameters, { maxBuffer: 1 << 28, env, ...options }, (error, stdout, stderr) =>
      done({ code: error?.code ?? 0, stdout, stderr }),
    );
    child.stdin.on('error', () => child.stdin.destroy()).end(input);
  });
}

export function sunblind(...parameters) {
  const options = typeof parameters.at(-1) === 'object' ? parameters.pop() : {};
  return runProgram(process.execPath, [COMMAND, ...parameters], options);
}

/** A process that collects its output. `stop` ends it and waits for that. */
export function background(file, parameters, options = {}) {
  const child = spawn(file, parameters, options);
  const exited = once(child, 'close');
  const handle = { child, output: '', exited, stop: (signal = 'SIGKILL') => (child.kill(signal), exited) };
  for (const stream of [child.stdout, child.stderr]) stream.on('data', (bytes) => (handle.output += bytes));
  return handle;
}

/** The first truthy result. The limit is only there to end a test that has failed. */
export async function eventually(what, check, limit = 60_000) {
  for (const end = Date.now() + limit; Date.now() < end; await sleep(20)) {
    const result = await check();
    if (result) return result;
  }
  throw new Error(`gave up waiting for ${what}`);
}

export async function listen(server) {
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return server.address().port;
}

export async function freePort() {
  const server = createServer();
  const port = await listen(server);
  await once(server.close(), 'close');
  return port;
}
