// The Linux interpreter behind a TCP port on loopback, as a stand-in for an ESP32 on a serial port. Its pins end at D32.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { installFiles } from '../../src/sim/espruino/cpu.ts';
import { ESPRUINO, listen, scratchFolder } from './host.js';

/** What Linux lacks of an ESP32: the raw flash area, kept in files; Wi-Fi, which is simply there; and I2C. */
const STAND_INS = `
  var I2C1 = { setup: function () {}, writeTo: function () { throw new Error("no chip"); } };
  function pageFile(address) { return "page" + (address >> 12); }
  function readPage(address) { return require("fs").readFileSync(pageFile(address)); }
  Modules.addCached("Flash", function () {
    exports.read = function (length, address) { return E.toUint8Array(readPage(address).substr(address & 4095, length)); };
    exports.write = function (bytes, address) {
      var page = readPage(address), at = address & 4095;
      require("fs").writeFileSync(pageFile(address), page.substr(0, at) + bytes + page.substr(at + bytes.length));
    };
    exports.erasePage = function (address) { require("fs").writeFileSync(pageFile(address), E.toString({ data: 255, count: 4096 })); };
  });
  Modules.addCached("Wifi", function () {
    exports.connect = function () { exports.emit("connected"); };
    exports.disconnect = function () {};
    exports.getHostByName = function (name, done) { done(null); };
    exports.ping = function (address, report) { report({ bytes: 32, totalCount: 1, timeoutCount: 0 }); };
  });`;

/** The interpreter's input queue is small, and it has no flow control here. */
const PACE = { bytes: 64, interval: 5 };

export class LinuxBoard {
  output = '';
  /** May change what is sent to the board. */
  tamper = (bytes) => bytes;
  folder = scratchFolder();

  static async start() {
    const board = new LinuxBoard();
    for (let page = 0x310; page < 0x320; page++)
      writeFileSync(join(board.folder, `page${page}`), Buffer.alloc(4096, 0xff));
    installFiles(ESPRUINO, board.folder, { '.boot1': STAND_INS });
    board.server = createServer((socket) => board.serve(socket));
    board.port = `tcp://127.0.0.1:${await listen(board.server)}`;
    board.powerOn();
    return board;
  }

  powerOn() {
    this.queue = Buffer.alloc(0);
    this.child = spawn(ESPRUINO, [], { cwd: this.folder });
    this.child.stdin.on('error', () => (this.queue = Buffer.alloc(0)));
    this.child.stdout.on('data', (bytes) => {
      this.output += bytes.toString('latin1');
      if (this.socket?.writable) this.socket.write(bytes);
    });
    this.pacer = setInterval(() => {
      if (this.queue.length) this.child.stdin.write(this.queue.subarray(0, PACE.bytes));
      this.queue = this.queue.subarray(PACE.bytes);
    }, PACE.interval);
  }

  serve(socket) {
    this.socket = socket.on('error', () => socket.destroy());
    socket.on('data', (bytes) => (this.queue = Buffer.concat([this.queue, this.tamper(bytes, socket)])));
  }

  async powerOff() {
    clearInterval(this.pacer);
    if (this.child.kill('SIGKILL')) await once(this.child, 'close');
  }

  async stop() {
    await this.powerOff();
    this.socket?.destroy();
    this.server.close();
  }
}
