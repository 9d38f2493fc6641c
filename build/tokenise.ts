import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { runInNewContext } from 'node:vm';
import * as acorn from 'acorn';

const ALWAYS = 2;

/** The `espruino` package's pretokeniser alone: its own entry point would load every plugin into our globals. */
function loadTokeniser(): (code: string) => string {
  const Espruino = {
    Config: { PRETOKENISE: ALWAYS },
    Core: { Env: { getBoardData: (): undefined => undefined } },
    Plugins: {} as { Pretokenise: { tokenise: (code: string) => string } },
  };
  const plugin = createRequire(import.meta.url).resolve('espruino/plugins/pretokenise.js');
  runInNewContext(readFileSync(plugin, 'utf8'), { Espruino, acorn });
  return Espruino.Plugins.Pretokenise.tokenise;
}

/** The result is a string of bytes. */
export const tokenise = loadTokeniser();
