import assert from 'node:assert/strict';
import { DRESDEN, LIVING, SUMMER, UP, World, livingRoom, near } from '../../support/world.js';

const errorOf = (world) => Date.parse(world.json('time').local) - world.now;

describe('the clock and its chip', () => {
  for (const chip of ['ds3231', 'ds1307', 'pcf8563']) {
    it(`keeps UTC in a ${chip}: 2023 as BCD 23, a leap day whole, and nothing once it has stopped`, () => {
      const world = new World(SUMMER, `rtc ${chip}\nzone Europe/Berlin\ntime set 2023-07-04T12:00`, {
        prepare: (board) => (board.rtc.name = chip),
      });
      assert.equal(world.board.rtc.registers[chip === 'pcf8563' ? 8 : 6], 0x23);
      assert.equal(world.board.rtc.time, Date.parse('2023-07-04T10:00Z'));
      world.run('time set 2024-02-29T23:59:50');
      assert.deepEqual(world.outage('5s').json('time'), { local: '2024-02-29T23:59:55+01:00', source: 'rtc' });
      world.board.rtc.markStopped();
      assert.deepEqual(world.outage().json('time'), { local: null, source: 'none' });
      world.run('time set 2027-01-01T00:00');
      assert.equal(world.outage().json('time').source, 'rtc');
    });
  }

  it('runs its rules at once with a valid chip, and names the chip as the source while offline', () => {
    const world = new World(
      '2027-03-10T21:00:00+01:00',
      `${DRESDEN}\n${LIVING}\nwifi home secret\nrule living closed from 20:00`,
      { prepare: (board) => board.network.setUp(false) },
    );
    assert.equal(world.wait('3s').motor().direction, -1);
    assert.equal(world.wait('2d').json('time').source, 'rtc');
  });

  for (const bus of ['absent', 'stuck']) {
    it(`obeys buttons and important rules with the bus ${bus}, and catches up when the time is set`, () => {
      const configuration = `${DRESDEN}\n${LIVING}\nrule living closed from 20:00\nrule living 70 importance 1 if storm or after 23:00`;
      const world = new World(SUMMER, configuration, { prepare: (board) => (board.rtc.bus = bus) }).wait('1h');
      assert.equal(world.motor().starts, 0);
      assert.equal(world.json('status living').code, 0);
      world.press(UP).wait('30s').isAt(100).run('set storm 1');
      world.wait('30s').isAt(70).run('release living\nunset storm');
      world.wait('1h').isAt(70);
      assert.match(world.run('time set 2027-06-21T21:00'), /a power cut will lose the time/);
      world.wait('30s').isAt(0);
    });
  }

  it('never touches a stuck bus while a motor runs', () => {
    // The chip is read ten minutes after the start, and then hourly.
    const world = livingRoom().wait('68m55s');
    world.board.rtc.bus = 'stuck';
    world.run('move living 50');
    world.wait('1m').isAt(50, 'living', 0.1);
    assert.equal(world.json('info').rtc, 'not answering');
  });

  for (const drift of [-80, 80]) {
    it(`stays within two seconds over six months offline, with a crystal ${drift} ppm off`, () => {
      const world = new World(SUMMER, 'wifi home secret', { prepare: (board) => (board.drift = drift) }).wait('1h');
      world.board.network.setUp(false);
      near(errorOf(world.wait('180d')), 0, 2000);
    });
  }

  it('ignores a chip that jumps while the clock runs', () => {
    const world = livingRoom();
    world.board.rtc.set(Date.parse('2031-01-01T00:00Z'));
    near(errorOf(world.wait('3h')), 0, 1000);
    assert.equal(world.said(/disagreeing/), 1);
  });

  it('follows steps both ways: rules by the new time, a duration by its length, an until by the clock', () => {
    const world = livingRoom('switch lamp pin=D4\nrule living closed from 20:00');
    world.run('time set 2027-06-21T21:00');
    world.wait('1m').isAt(0).run('move living 50 for 1h\nmove lamp on until 23:00\ntime set 2027-06-21T12:00');
    assert.equal(world.json('status living').override.expires, '2027-06-21T13:00:00+02:00');
    world.outage().wait('59m').isAt(50).wait('2m').isAt(100);
    assert.equal(world.output(4), 1);
    world.run('time set 2027-06-21T23:01');
    assert.equal(world.wait('1s').output(4), 0);
  });

  it('ends a stored override after its length if the time is lost', () => {
    const world = livingRoom('switch lamp pin=D4');
    world.run('move lamp on for 1h');
    world.board.rtc.markStopped();
    assert.equal(world.outage('5m').wait('59m').output(4), 1);
    assert.equal(world.wait('2m').output(4), 0);
  });

  for (const [what, start] of [
    ['the NTP era of 2036', '2036-02-06T12:00:00Z'],
    ['2^31 seconds in 2038', '2038-01-18T12:00:00Z'],
  ]) {
    it(`carries on across ${what}`, () => {
      const world = livingRoom(
        'wifi home secret\nrule living closed from 20:00\nswitch bell pin=D4\njob ring "0 * * * *" do move bell on for 1s',
        start,
      ).wait('47h59m30s');
      assert.deepEqual([world.motor().starts, world.rises(4).length, world.json('time').source], [5, 48, 'ntp']);
      near(errorOf(world.outage()), 0, 1500);
    });
  }
});
