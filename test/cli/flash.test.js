import assert from 'node:assert/strict';
import { packagePath } from '../../src/sim/image.ts';
import { ESPRUINO, describeIf, eventually, fileWith, freePort, runProgram, sunblind } from '../support/host.js';
import { connectHub } from '../support/hub.js';
import { LinuxBoard } from '../support/linux-board.js';
import { LOGIN, MOSQUITTO, startMosquitto } from '../support/mosquitto.js';

const CONFIG = 'site 51.05 13.74\nzone Europe/Berlin\nblind Küche up=D25 down=D26 open-time=2s close-time=2s\n';

describe('flashing, without a board', () => {
  it('fails loudly, and checks the configuration before it touches anything', async () => {
    const port = `tcp://127.0.0.1:${await freePort()}`;
    const results = [
      await sunblind('flash', '--port', port),
      await sunblind('flash', fileWith('zone Mars'), '--port', port),
      await runProgram(packagePath('flash.sh'), []),
    ];
    assert.deepEqual(
      results.map(({ code }) => code),
      [1, 1, 2],
    );
    assert.match(
      results.map(({ stderr }) => stderr).join(),
      /nothing answers there[^]*:1: error: Mars[^]*nothing was flashed[^]*usage/,
    );
  });
});

// One board through all of these, as it would be in life.
describeIf(ESPRUINO, 'flashing the Linux interpreter over loopback', function () {
  this.timeout(600_000);
  let board;

  before(async () => (board = await LinuxBoard.start()));
  after(() => board.stop());

  it('goes from bare Espruino to a configured controller with flash.sh', async () => {
    assert.match((await sunblind('backup', '--port', board.port)).stderr, /Sunblind is not running/);
    const { code, stdout, stderr } = await runProgram(packagePath('flash.sh'), [board.port, fileWith(CONFIG)]);
    assert.equal(code, 0, stdout + stderr);
    assert.match(stdout, /every file's CRC is right[^]*is running[^]*is in force/);
    await board.powerOff();
    board.powerOn();
    assert.equal((await sunblind('backup', '--port', board.port)).stdout, CONFIG);
  });

  (MOSQUITTO ? it : it.skip)("talks to Mosquitto through the interpreter's own sockets", async () => {
    const broker = await startMosquitto();
    const hub = await connectHub(broker.port, LOGIN);
    try {
      const input = `wifi home secret\nmqtt 127.0.0.1:${broker.port} user=${LOGIN.username} password="${LOGIN.password}"\n`;
      assert.equal((await sunblind('console', '--port', board.port, { input })).code, 0);
      const cover = await eventually('a cover', () => hub.covers()[0]);
      await hub.publish(cover.command_topic, 'CLOSE');
      await hub.sees(cover.position_topic, '0');
      assert.equal((await sunblind('console', '--port', board.port, { input: 'remove mqtt\nremove wifi\n' })).code, 0);
      await hub.sees(cover.availability_topic, 'offline');
    } finally {
      await hub.end();
      await broker.stop();
    }
  });

  it('notices an upload that is damaged, and does not start it', async () => {
    // Without one closing bracket, the first line of a file swallows all the others.
    const sent = new WeakMap();
    board.tamper = (bytes, socket) => {
      const before = sent.get(socket) ?? '';
      sent.set(socket, before + bytes.toString('latin1'));
      const bracket = /^[^]*?atob\([^)]*(?=\))/.exec(sent.get(socket))?.[0].length;
      return bytes.filter((_, i) => before.length + i !== bracket);
    };
    const { code, stderr } = await sunblind('flash', '--port', board.port);
    board.tamper = (bytes) => bytes;
    assert.equal(code, 1);
    assert.match(stderr, /the CRC is wrong for [^]*damaged/);
    assert.match((await sunblind('backup', '--port', board.port)).stderr, /Sunblind is not running/);
  });

  it('has left the settings alone through all that', async () => {
    assert.equal((await sunblind('flash', '--port', board.port)).code, 0);
    assert.equal((await sunblind('backup', '--port', board.port)).stdout, CONFIG);
  });
});
