import assert from 'node:assert/strict';
import { DAY, HOUR, JUNE, linesOf, startHouse, typeAll } from '../../../bench/house.ts';
import { randomFrom } from '../../support/random.js';

const LINES = [
  ...linesOf('reference-house.conf'),
  'mqtt broker.example',
  'job busy "every 20 seconds" until storm if not door for 5s timeout=5s overlap=queue then=airing do move all 30 for 10s',
  'share door every=5s',
  'subscribe cloud stale=5s',
  'rule porch on if living.level > 50',
  'switch porch run-on=20s',
];
const NAMES = 'living bedroom office terrace porch door storm all busy airing mqtt wifi'.split(' ');

/** Some of the lines, without those that need one that is left out. */
function someLines({ pick, whole }) {
  const share = pick([100, 100, 90, 60, 20, 0]);
  const trial = startHouse(JUNE, undefined, []);
  return LINES.filter((line) => whole(0, 99) < share && trial.type(line).ok);
}

function meddle(simulation, { pick, whole }) {
  simulation.wait(pick([0, 100, 3000, 30_000]));
  simulation.board.pins.press(pick([32, 33, 16, 17, 34, 36, 39]), pick([10, 300, 3000]));
  simulation.type(pick([`remove ${pick(NAMES)}`, 'run all', 'calibrate living', `move all ${whole(0, 100)}`]));
}

describe('replacing the configuration while things happen', () => {
  it('raises no fault, and drives no pin that the new one does not name', () => {
    let starts = 0;
    for (let seed = 1; seed <= 40; seed++) {
      const random = randomFrom(seed);
      // It throws at any fault.
      const simulation = startHouse(JUNE + random.whole(0, 23) * HOUR, undefined, []);
      let lines = [];
      simulation.observers.push(({ pin, value }) => {
        if (!value) return;
        starts++;
        assert.match(lines.join('\n'), new RegExp(`=${pin}\\b`), `seed ${seed}`);
      });
      for (let round = 0; round < 6; round++) {
        const next = someLines(random);
        typeAll(simulation, ['begin', ...next]);
        lines = next;
        typeAll(simulation, ['commit']);
        for (let i = 0; i < 5; i++) meddle(simulation, random);
        simulation.wait(random.pick([0, 0, DAY / 2]));
      }
    }
    assert.ok(starts > 1000);
  });
});
