// Runs the built firmware in a realm of its own, whose strings behave as Espruino's bytes do.
import { createContext, runInContext } from 'node:vm';
import { crc32 } from 'node:zlib';
import type { Cpu } from './cpu';
import { createPlatform, type Call, type Natives, type Platform } from './globals';
import type { Image } from './image';
import { PLATFORM_GLOBALS } from './platform-globals';

/** Node has no variable pool. Memory is measured on the real interpreter. */
const UNCOUNTED_MEMORY = { free: 16000, total: 16000 };

const BYTE_STRINGS = `
  for (const [name, letters] of [['toLowerCase', /[A-Z]+/g], ['toUpperCase', /[a-z]+/g]]) {
    const native = String.prototype[name];
    String.prototype[name] = function () {
      'use strict';
      return /[\\x80-\\xff]/.test(this) ? this.replace(letters, (run) => native.call(run)) : native.call(this);
    };
  }
  const { parse, stringify } = JSON;
  JSON.parse = (text) =>
    parse(text.includes('\\\\') ? text.replace(/\\\\[\\\\x]/g, (escape) => (escape[1] === 'x' ? '\\\\u00' : escape)) : text);
  JSON.stringify = (value) =>
    stringify(value)?.replace(/[\\x7f-\\xff]/g, (byte) => '\\\\u00' + byte.charCodeAt(0).toString(16).toUpperCase());`;

/** As parameters these are quick to reach; as globals of a context they are not. */
const BUILT_INS = 'Math, JSON, Object, String, isNaN, parseInt, parseFloat, Infinity, NaN, undefined';

type Program = (globals: unknown[]) => (code: string) => unknown;

const programs = new WeakMap<Image, Program>();

function compile(image: Image): Program {
  const pieces = image.pieces.map(({ parameters, body }) => `function(${parameters.join()}){${body}}`);
  const context = createContext();
  runInContext(BYTE_STRINGS, context);
  // Node cannot read tokens, so in place of the loader each piece comes as it was before tokenising.
  const source = `(globals) => (function (${BUILT_INS}, ${PLATFORM_GLOBALS.join()}) { var pieces = [
    ${pieces.join(',\n')}];
    ${image.resident};
    function ${image.symbols.loadPiece}(row) { return pieces[row / 3]; }
    return (code) => eval(code);
  })(${BUILT_INS}, ...globals)`;
  const program = runInContext(source, context, { filename: 'firmware.js' }) as Program;
  programs.set(image, program);
  return program;
}

export function nativesFor(files: Record<string, string>): Natives {
  return {
    crc32: (bytes) => crc32(Buffer.from(bytes, 'latin1')),
    toText: (bytes) => Buffer.from(bytes as number[]).toString('latin1'),
    toBuffer: (bytes) => new Uint8Array(Buffer.from(bytes, 'latin1')).buffer,
    readFile: (name) => files[name],
    memory: () => UNCOUNTED_MEMORY,
  };
}

export class NodeCpu implements Cpu {
  private platform?: Platform;
  private evaluate?: (code: string) => unknown;

  constructor(private readonly image: Image) {}

  boot(call: Call): void {
    const program = programs.get(this.image) ?? compile(this.image);
    const platform = createPlatform(call, nativesFor(this.image.files));
    this.platform = platform;
    this.evaluate = program(PLATFORM_GLOBALS.map((name) => platform.globals[name]));
    (this.symbol('start') as () => void)();
  }

  fire(event: string, parameters: unknown[], isLast: boolean): void {
    this.platform?.fire(event, parameters, isLast);
  }

  /** A top-level function or variable of the running firmware, by its name in the sources. */
  symbol(name: string): unknown {
    return this.evaluate?.(this.image.symbols[name]);
  }

  stop(): void {
    this.platform = undefined;
  }

  measurements(): Record<string, number> {
    return {};
  }

  dispose(): void {
    this.stop();
  }
}
