import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { crc32, gunzipSync } from 'node:zlib';
import { SUMMER, World, linesOf } from '../../support/world.js';

const fixture = (name) => readFileSync(new URL(`../../fixtures/${name}`, import.meta.url));

// The image was written by format version 1. It is never made anew: every release must open it as it is.
describe('a flash image of format 1', () => {
  const open = () =>
    new World('2027-06-25T12:30:00+02:00', '', {
      prepare: ({ flash }) => gunzipSync(fixture('flash-v1.bin.gz')).copy(flash.bytes),
    }).wait('1s');

  it('gives its whole configuration', () => {
    const world = open();
    assert.deepEqual(world.export(), linesOf(fixture('flash-v1.conf').toString()));
    assert.deepEqual([world.json('info').damagedRecords, world.said(/not in force/)], [0, 0]);
  });

  it('gives its positions, overrides, variables and weekly slots', () => {
    const { things, variables } = open().json('status');
    const byName = Object.fromEntries(things.map((thing) => [thing.name, thing]));
    assert.deepEqual([byName.office.position, byName.office.slat, byName.Küche.position], [40, 30, 55]);
    assert.deepEqual(byName.office.override, {
      level: 40,
      slat: 30,
      importance: 2,
      expires: '2027-06-26T12:00:00+02:00',
    });
    assert.equal(byName.scene.override.level, 'späte Nacht');
    assert.deepEqual(
      variables
        .filter(({ kept }) => kept)
        .map(({ name, value, expires }) => [name, value, expires])
        .sort(),
      [
        ['Grüße', 'süß', null],
        ['holiday', 1, '2027-07-09T12:00:00+02:00'],
      ],
    );
    assert.equal(variables.find(({ name }) => name === 'shop').value, 1);
  });

  it('gives its jobs with their pauses and history, and its secrets', () => {
    const world = open();
    const passwords = [];
    world.board.interfere = (operation, [, password]) => operation === 'join' && passwords.push(password);
    assert.equal(world.json('history airing').runs.length, 5);
    world.run('resume tea\nwifi "Home Net" *');
    assert.equal(world.wait('2s').json('jobs tea').jobs[0].next, '2027-06-25T13:15:01+02:00');
    assert.deepEqual(passwords, ['correct horse']);
  });
});

describe('flash of a newer format', () => {
  it('is left as it is', () => {
    const payload = Buffer.from('sunblind 2 1 \n');
    const header = Buffer.from([1, 2, payload.length, 0, 0, 0, 0, 0]);
    header.writeUInt32LE(crc32(payload), 4);
    const world = new World(SUMMER, '', { prepare: ({ flash }) => Buffer.concat([header, payload]).copy(flash.bytes) });
    world.refuses('zone UTC', /newer Sunblind/);
    assert.deepEqual([world.board.flash.writes, Math.max(...world.board.flash.erases)], [0, 0]);
  });
});
