import assert from 'node:assert/strict';
import { livingRoom } from '../../support/world.js';

const slot = (start, end, title = '') => ({ end: `2009-${end}:00.000Z`, id: 0, start: `2009-${start}:00.000Z`, title });
/** Monday 09:00 to 10:30 UTC, and Saturday 23:00 to Sunday 01:00. */
const GOOD = JSON.stringify(
  [slot('04-27T09:00', '04-27T10:30', 'a } "brace" {'), slot('05-02T23:00', '05-03T01:00')],
  null,
  1,
);

function withServer() {
  const world = livingRoom('wifi home secret\nswitch heater pin=D4\nrule heater on if shop');
  world.reply = `HTTP/1.1 200 OK\r\nServer: test\r\n\r\n${GOOD}`;
  world.board.network.host('plans.example').accept = (_port, wire) => ({
    receive() {
      for (const piece of world.reply.match(/[^]{1,17}/g) ?? []) wire.deliver(piece);
      if (world.reply) wire.hangUp();
    },
  });
  world.run('weekly shop http://plans.example/week.json every=10m');
  return world;
}

const risesOf = (world) => world.rises(4).map((time) => new Date(time).toISOString().slice(5, 16));

describe('a weekly schedule', () => {
  it('sets its variable in its slots, across the end of the week too', () => {
    const world = withServer().until('2027-06-27T00:59:00Z');
    assert.deepEqual(
      [risesOf(world), world.output(4), world.wait('2m').output(4)],
      [['06-21T09:00', '06-26T23:00'], 1, 0],
    );
  });

  it('can be read off the wall clock', () => {
    const world = withServer();
    world.run('weekly shop clock=local');
    assert.deepEqual(risesOf(world.wait('7d')), ['06-21T08:01', '06-26T21:00', '06-28T07:00']);
  });

  it('keeps the last good one through failures, nonsense and a restart offline', () => {
    const world = withServer().wait('1m');
    const body = (text) => `HTTP/1.1 200 OK\r\n\r\n${text}`;
    const bad = [
      '',
      'HTTP/1.1 500 Oops\r\n\r\n[]',
      'hello',
      body('<html>'),
      body(''),
      body(GOOD.slice(0, -1)),
      body(GOOD.slice(0, 150)),
      body('{"start":1}'),
      body('[1,2]'),
      body('['.repeat(3000)),
      body(JSON.stringify([slot('04-27T10:00', '04-27T09:00')])),
    ];
    for (world.reply of bad) world.wait('11m');
    world.board.network.setUp(false);
    assert.deepEqual(risesOf(world.wait('2h').outage().wait('6d')), ['06-21T09:00', '06-26T23:00']);
    world.reply = body('[ ]');
    world.board.network.setUp(true);
    assert.equal(world.wait('14d').rises(4).length, 2);
  });
});
