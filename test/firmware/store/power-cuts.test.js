import assert from 'node:assert/strict';
import { PAGE_SIZE } from '../../../src/sim/parts/flash.ts';
import { randomFrom } from '../../support/random.js';
import { DRESDEN, LIVING, SUMMER, World, closeWorlds, linesOf, near } from '../../support/world.js';

const SHARES = [0, 0.04, 0.25, 0.6, 0.97, 1];
const SETUP = `${DRESDEN}\n${LIVING}\nswitch bell pin=D4\ngroup both living,bell\nrule living closed from 22:00\nrule living 10 until 06:00
  job ring "*/2 * * * *" missed=run do move bell on for 1s importance 9`;
/** Long values, so that the pages turn over and are compacted within the story. */
const FILLER = Array.from(
  { length: 26 },
  (_, i) => `job filler "manual" do set a${i} ${'x'.repeat(60)} ; set b ${'y'.repeat(60)} ; set c ${'z'.repeat(60)}`,
);
/** A number is a wait. */
const STORY = [
  ...[
    'rule living at 1 5 until 05:00',
    'move living 40 forever',
    30_000,
    'set holiday 1 keep',
    'blind living expire=1h',
    'pause ring',
    'resume ring',
    100_000,
  ],
  ...FILLER.slice(0, 13).flatMap((line) => [line, 1100]),
  ...[
    'move living 70 importance 2',
    30_000,
    'switch spare',
    'group pair spare,living',
    'rule pair 50 if never',
    'remove spare',
    'unset holiday',
  ],
  ...['begin', ...linesOf(SETUP), 'rule living 15 until 07:00', 'commit', 'release living', 130_000],
  ...FILLER.slice(13).flatMap((line) => [line, 1100]),
];

/** All that a command which was answered ok must have left behind. */
function stateOf(world) {
  const { things, variables } = world.json('status');
  const paused = world.json('jobs').jobs.filter(({ state }) => state === 'paused').length;
  return JSON.stringify([world.export(), things[0].override, variables, paused]);
}

/** A board whose ring is part used already, so that the story both opens and retires pages. */
function usedImage() {
  const world = new World(SUMMER, SETUP);
  for (let i = 0; i < 45; i++) world.run(FILLER[i % 26]);
  world.wait('1m');
  return { bytes: Buffer.from(world.board.flash.bytes), time: world.now };
}

function worldFrom({ bytes, time }) {
  const world = new World(time, '', { prepare: (board) => bytes.copy(board.flash.bytes) });
  world.house.wire(world.export());
  world.motor().position = 100;
  return world;
}

/** Returns the index of the step in which the power went. */
function tell(world, afterStep = () => undefined) {
  for (const [index, step] of STORY.entries()) {
    if (typeof step === 'number') world.wait(step);
    else world.simulation.type(step);
    if (!world.board.isPowered) return index;
    afterStep(index);
  }
  return STORY.length;
}

function operationsOf({ writes, erases }) {
  return writes + erases.reduce((sum, count) => sum + count);
}

describe('a power cut', () => {
  it('at any write or erase, torn anywhere and again in recovery, loses nothing that was answered ok', function () {
    this.timeout(600_000);
    const image = usedImage();
    const reference = worldFrom(image);
    const before = operationsOf(reference.board.flash);
    const states = [stateOf(reference)];
    const isDrafting = (index) => index >= STORY.indexOf('begin') && index < STORY.indexOf('commit');
    tell(reference, (index) => states.push(isDrafting(index) ? states.at(-1) : stateOf(reference)));
    const operations = operationsOf(reference.board.flash) - before;
    assert.ok(reference.board.flash.erases.filter(Boolean).length >= 3, 'the story turns pages');

    let cuts = 0;
    for (let after = 0; after < operations; after++) {
      for (const share of SHARES) {
        const world = worldFrom(image);
        world.board.flash.cut = { after, share };
        const index = tell(world);
        const where = `cut ${after} at ${share} in step ${index} (${STORY[index]})`;
        assert.ok(index < STORY.length, where);
        // The start writes too. One of its first operations is torn as well.
        world.board.flash.cut = { after: cuts % 4, share: SHARES[after % SHARES.length] };
        world.outage('1s');
        cuts += world.board.isPowered ? 1 : 2;
        world.board.flash.cut = undefined;
        world.outage('1s');

        assert.ok([states[index], states[index + 1]].includes(stateOf(world)), where);
        assert.deepEqual([world.json('info').damagedRecords, world.json('info').mode], [0, 'normal'], where);
        const { position } = world.json('status living');
        if (position !== null) near(position, world.motor().position, 1, where);
        world.run('set proof 1 keep');
        assert.equal(world.wait('2m').outage().json('status proof').value, 1, where);
        const slots = world.rises(4).map((time) => Math.floor(time / 120_000));
        assert.equal(new Set(slots).size, slots.length, `a job ran twice: ${where}`);
        closeWorlds();
      }
    }
    console.log(`      ${cuts} cuts, in ${operations} writes and erases`);
  });
});

describe('flash that has aged', () => {
  it('gives back everything with any one bit of a record flipped, and writes it afresh', () => {
    const image = usedImage();
    const expected = stateOf(worldFrom(image));
    const used = [...image.bytes.keys()].filter((offset) => image.bytes[offset] !== 0xff);
    const { pick, whole } = randomFrom(1);
    for (let i = 0; i < 1200; i++) {
      const bytes = Buffer.from(image.bytes);
      // The first records of the ring are the configuration, and get every byte tried.
      const offset = i < 600 ? i : pick(used);
      bytes[offset] ^= 1 << whole(0, 7);
      const world = worldFrom({ ...image, bytes });
      assert.equal(stateOf(world), expected, `offset ${offset}`);
      assert.equal(world.json('info').damagedRecords, 0);
      closeWorlds();
    }
  });

  it('says so when a record is beyond repair, keeps the rest, and takes writes', () => {
    const world = new World(SUMMER, SETUP);
    const { bytes } = world.board.flash;
    bytes.fill(0, bytes.indexOf('closed from 22:00'), bytes.indexOf('closed from 22:00') + 4);
    assert.equal(world.outage().said(/stored data is damaged/), 1);
    assert.equal(world.run('rules living'), '1: 10 until 06:00');
    world.run('rule living 20');
    assert.equal(world.outage().json('rules living').rules.length, 2);
  });

  it('steps around worn-out pages', () => {
    const world = new World(SUMMER, SETUP, {
      prepare: ({ flash }) => [0, 3, 4, 9].forEach((page) => flash.wornPages.add(page)),
    });
    for (let i = 0; i < 600; i++) {
      // One wears out while it is being written.
      if (i === 300)
        world.board.flash.wornPages.add(Math.floor(world.board.flash.bytes.lastIndexOf('filler') / PAGE_SIZE));
      world.run(FILLER[i % 26]);
      const expected = stateOf(world.wait('1s'));
      if (i % 7 === 0) assert.equal(stateOf(world.outage()), expected);
    }
  });

  it('refuses what it cannot store once it is all worn out, and still obeys the buttons', () => {
    const world = new World(SUMMER, `${DRESDEN}\n${LIVING}`).wait('1m');
    const before = world.export();
    for (let page = 0; page < 16; page++) world.board.flash.wornPages.add(page);
    world.refuses('rule living closed until 08:00 on sat,sun in jun,jul', /worn out/);
    assert.deepEqual(world.export(), before);
    world.press(33).wait('1m').isAt(0);
  });

  for (const [what, byteAt] of [
    ['random bytes', ({ whole }) => whole(0, 255)],
    ['zeros', () => 0],
    ['something like our marker', (_, i) => [1, 2, 40, 0][i % 4]],
  ]) {
    it(`starts empty on another firmware's ${what}`, () => {
      const random = randomFrom(2);
      const world = new World(SUMMER, '', {
        prepare: ({ flash }) => flash.bytes.forEach((_, i) => (flash.bytes[i] = byteAt(random, i))),
      });
      assert.deepEqual(world.export(), []);
      world.run(SETUP);
      const expected = world.export();
      assert.deepEqual(world.wait('2d').outage().export(), expected);
    });
  }
});
