// Puts the built firmware on a board. The raw flash area with the settings is never touched.
import { realpathSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { crc32 } from 'node:zlib';
import { builtImage } from '../../sim/image';
import { InputError } from '../../sim/input-error';
import { applyConfiguration, consoleOf, virtualBoard } from '../configuration';
import { loadInto, readLoadable } from '../load';
import { complain, print, printable } from '../output';
import { Port, findPort } from '../port/port';
import { RemoteConsole } from '../port/remote';
import { evaluate, execute, reachRepl } from './repl';
import { upload } from './upload';

/** The first to read the tokens for whole numbers. */
const OLDEST_ESPRUINO = 26;
/** LINUX is the build that the tests flash. */
const BOARDS = /^(ESP32|ESP32_IDF\d|LINUX)$/;
const BOOT_FILE = '.bootcde';
/** An earlier Sunblind, whatever else would run at the start, and saved Wi-Fi settings that might open an access point. */
const STALE_FILES = /^sb\.|^\.boot0$|^\.bootcde$|^\.bootrst$|^\.varimg$|^\.wificfg$/;
const UPLOAD_TRIES = 3;

async function withRepl<Result>(path: string, use: (port: Port) => Promise<Result>): Promise<Result> {
  const port = await Port.open(path);
  try {
    await reachRepl(port);
    return await use(port);
  } finally {
    await port.close();
  }
}

async function prepare(port: Port): Promise<void> {
  const [board, version] = await evaluate<string[]>(port, '[process.env.BOARD,process.env.VERSION]');
  const [major, minor] = version.split('v').map((part) => parseInt(part, 10));
  if (!BOARDS.test(board)) throw new InputError(`this is a ${printable(board)}; Sunblind needs a classic ESP32`);
  if (major * 1000 + minor < 2000 + OLDEST_ESPRUINO)
    throw new InputError(`Espruino ${printable(version)} is too old; Sunblind needs 2v${OLDEST_ESPRUINO} or later`);
  print(`Espruino ${printable(version)} on ${printable(board)}`);
  // Nothing may be running from the files that are about to go.
  execute(port, 'reset()');
  await sleep(500);
  await reachRepl(port);
  const names = (await evaluate<string[]>(port, 'require("Storage").list()')).filter((name) => STALE_FILES.test(name));
  for (const name of names) await evaluate(port, `require("Storage").erase(${JSON.stringify(name)})`);
  await evaluate(port, 'require("Storage").compact()');
  if (!(await evaluate<boolean>(port, 'typeof ESP32!="undefined"&&!!ESP32.getState().BLE'))) return;
  print('switching Bluetooth off, which closes its console and frees memory');
  execute(port, 'ESP32.enableBLE(false)');
  await sleep(2000);
  await reachRepl(port);
}

async function isIntact(port: Port, name: string, content: string): Promise<boolean> {
  const crc = await evaluate<number>(port, `E.CRC32(require("Storage").read(${JSON.stringify(name)})||"")`);
  return crc >>> 0 === crc32(Buffer.from(content, 'latin1'));
}

/** One file at a time: a single lost byte can make Espruino swallow all that follows it. */
async function uploadVerified(path: string, name: string, content: string): Promise<void> {
  let output = '';
  for (let attempt = 0; attempt < UPLOAD_TRIES; attempt++) {
    print(`uploading ${name} (${content.length} bytes)`);
    output = await upload(path.startsWith('/') ? realpathSync(path) : path, name, content);
    if (await withRepl(path, (port) => isIntact(port, name, content))) return;
    complain(`the CRC is wrong for ${name}`);
  }
  complain(output.trim().split('\n').slice(-5).map(printable).join('\n'));
  throw new InputError(
    'the upload is damaged, so Sunblind will not start; try another cable, and flash again. The settings are unharmed',
  );
}

/** The file that starts it goes on last, so that half a firmware never runs. */
async function startFirmware(port: Port, bootCode: string): Promise<RemoteConsole> {
  await evaluate(port, `require("Storage").write("${BOOT_FILE}",${JSON.stringify(bootCode)})`);
  if (!(await isIntact(port, BOOT_FILE, bootCode)))
    throw new InputError(`the CRC is wrong for ${BOOT_FILE}; flash again`);
  print("every file's CRC is right");
  execute(port, 'load()');
  const lines = await port.linesUntil((line) => /Sunblind \S+ is running|Uncaught/.test(line), 60_000);
  if (!lines?.at(-1)?.includes('is running'))
    throw new InputError(`Sunblind did not start: ${printable(lines?.at(-1) ?? 'the board is silent')}`);
  for (const line of lines) if (line.includes('* ')) print(printable(line.slice(line.indexOf('* ') + 2)));
  const board = new RemoteConsole(port);
  await board.greet();
  return board;
}

export async function flash(file: string | undefined, options: { port?: string }): Promise<boolean> {
  const steps = file ? readLoadable(file) : undefined;
  if (steps && (await applyConfiguration(consoleOf(virtualBoard()), steps, false)).refusals)
    throw new InputError(`${file} has errors, so nothing was flashed`);
  const path = await findPort(options.port);
  const { [BOOT_FILE]: bootCode, ...files } = builtImage().files;
  await withRepl(path, prepare);
  for (const [name, content] of Object.entries(files)) await uploadVerified(path, name, content);
  return withRepl(path, async (port) => {
    const board = await startFirmware(port, bootCode);
    return !steps || loadInto(board, file as string, steps);
  });
}
