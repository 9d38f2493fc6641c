// Sends files to Espruino's Storage with the `espruino` package, which is told to download nothing.
import { execFile } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

const UPLOAD_TIMEOUT = 10 * 60_000;
/** The marks for line numbers are garbage to Espruino 2v29. */
const SETTINGS = ['MODULE_URL=', 'SAVE_ON_SEND=0', 'STORE_LINE_NUMBERS=false'];
const BOARD = {
  VERSION: '2v29',
  VERSION_MAJOR: 2,
  VERSION_MINOR: 29,
  MODULES: 'Storage',
  info: { name: 'ESP32', binary_version: '2v29', builtin_modules: [] },
};

/** Resolves to what the tool printed. Its exit code proves nothing, so the caller checks the files. */
export async function upload(path: string, files: Record<string, string>): Promise<string> {
  const folder = mkdtempSync(join(tmpdir(), 'sunblind-'));
  const tool = createRequire(import.meta.url).resolve('espruino/bin/espruino-cli.js');
  const storage = Object.entries(files).flatMap(([name, content], i) => {
    writeFileSync(join(folder, `file${i}.bin`), content, 'latin1');
    return ['--storage', `${name}:file${i}.bin`];
  });
  writeFileSync(join(folder, 'board.json'), JSON.stringify(BOARD));
  const flags = ['--no-ble', '--board', './board.json', '-b', '115200', '-p', path];
  const settings = SETTINGS.flatMap((setting) => ['--config', setting]);
  // With nothing to evaluate it would open a terminal, and never end.
  const parameters = [tool, ...flags, ...settings, ...storage, '-e', 'void 0'];
  try {
    return await new Promise((done) => {
      const options = { cwd: folder, timeout: UPLOAD_TIMEOUT, killSignal: 'SIGKILL', maxBuffer: 1 << 26 } as const;
      execFile(process.execPath, parameters, options, (_error, stdout, stderr) => done(stdout + stderr));
    });
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
