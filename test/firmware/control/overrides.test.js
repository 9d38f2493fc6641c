import assert from 'node:assert/strict';
import { DOWN, livingRoom } from '../../support/world.js';

describe('overrides', () => {
  it('end when they were meant to across a restart, with no move before', () => {
    const world = livingRoom('', '2027-03-10T09:59:00+01:00');
    world.run('move living 40 for 2h');
    const { starts } = world.wait('30m').outage('1m').until('2027-03-10T11:59:59+01:00').motor();
    assert.deepEqual([starts, world.wait('2s').motor().direction], [2, 1]);
  });

  it('apply the night state once after an outage over the moment of closing', () => {
    const world = livingRoom('rule living closed from 20:00', '2027-03-10T19:54:00+01:00');
    assert.equal(world.outage('10m').wait('3h').isAt(0).motor().starts, 2);
  });

  it('yield only to as much importance, or with exact to the same', () => {
    const world = livingRoom();
    world.run('move living 70 importance 5');
    world.refuses('move living 10 importance 4', /importance 5/);
    world.refuses('stop living', /importance 5/);
    world.refuses('release living importance 4', /importance 5/);
    world.refuses('move living 10 importance 6 exact', /importance 5/);
    world.press(DOWN).wait('9d').isAt(70).run('move living 20 importance 5 exact for 1h');
    world.wait('59m').isAt(20).wait('2m').isAt(100);
  });

  it('give way to an important rule and come back with their own level', () => {
    const world = livingRoom('rule living open importance 5 if storm');
    world.run('move living 20 for 3h\nset storm 1 for 1h');
    world.refuses('move living 0', /rule 1 \(open importance 5 if storm\)/);
    world.wait('59m').isAt(100).wait('2m').isAt(20).run('set storm 1\nmove living 50 importance 5');
    world.wait('1m').isAt(50);
  });

  it('last until the automatic level changes with expire=next, across a restart', () => {
    const world = livingRoom('blind living expire=next\nrule living open from 15:00\nrule living 60 from 20:00');
    world.press(DOWN).wait('6h').outage().until('2027-06-21T19:59:00+02:00').isAt(0).wait('2m').isAt(60);
  });

  it('are cleared once when a rule begins, even during an outage, and later ones stand', () => {
    const world = livingRoom('rule living closed from 21:00 clears');
    world.run('move living 60 forever');
    world.until('2027-06-21T20:55:00+02:00').outage('10m').wait('1m').isAt(0).run('move living 50 forever');
    world.wait('1h').outage().run('rule living at 1 90 until 06:00');
    world.until('2027-06-22T20:59:00+02:00').isAt(50).wait('2m').isAt(0);
  });

  it('can ignore a repeat of their level, or end on it', () => {
    const world = livingRoom();
    world.run('move living 40 for 1h');
    const { expires } = world.json('status living').override;
    world.wait('10m').run('move living 40 same ignore');
    assert.equal(world.json('status living').override.expires, expires);
    world.run('blind living same=release\nmove living 40');
    world.wait('1m').isAt(100);
  });

  it('move those of a group that are free, and say which are not', () => {
    const world = livingRoom(
      'blind bed up=D18 down=D19 open-time=9s close-time=9s\ngroup both living,bed\nmove bed 80 importance 2',
    );
    assert.match(world.run('move both 30'), /warning: bed/);
    world.wait('1m').isAt(30).isAt(80, 'bed').run('release both importance 0');
    world.wait('1m').isAt(100).isAt(80, 'bed');
  });
});
