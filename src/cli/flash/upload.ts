// Sends a file to Espruino's Storage with the `espruino` package, which is told to download nothing.
import { execFile } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

const UPLOAD_TIMEOUT = 5 * 60_000;
/** The marks for line numbers are garbage to Espruino 2v29. */
const SETTINGS = ['MODULE_URL=', 'SAVE_ON_SEND=0', 'STORE_LINE_NUMBERS=false'];
const BOARD = {
  VERSION: '2v29',
  VERSION_MAJOR: 2,
  VERSION_MINOR: 29,
  MODULES: 'Storage',
  info: { name: 'ESP32', binary_version: '2v29', builtin_modules: [] },
};

/** Resolves to what the tool printed. Its exit code proves nothing, so the caller checks the file. */
export async function upload(path: string, name: string, content: string): Promise<string> {
  const folder = mkdtempSync(join(tmpdir(), 'sunblind-'));
  const tool = createRequire(import.meta.url).resolve('espruino/bin/espruino-cli.js');
  writeFileSync(join(folder, 'file.bin'), content, 'latin1');
  writeFileSync(join(folder, 'board.json'), JSON.stringify(BOARD));
  const flags = ['--no-ble', '--board', './board.json', '-b', '115200', '-p', path];
  const settings = SETTINGS.flatMap((setting) => ['--config', setting]);
  // With nothing to evaluate it would open a terminal, and never end.
  const parameters = [tool, ...flags, ...settings, '--storage', `${name}:file.bin`, '-e', 'void 0'];
  try {
    return await new Promise((done) => {
      const options = { cwd: folder, timeout: UPLOAD_TIMEOUT, killSignal: 'SIGKILL', maxBuffer: 1 << 26 } as const;
      execFile(process.execPath, parameters, options, (_error, stdout, stderr) => done(stdout + stderr));
    });
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
