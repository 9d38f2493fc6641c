import assert from 'node:assert/strict';
import { DRESDEN, World, linesOf } from '../../support/world.js';

/** Asked on Wednesday 3 February 2027 at 10:00. */
const SUMS = `
  "2024-01-31" add "+1M" format date => 2024-02-29
  "2024-03-31" subtract "1y1M" format date => 2023-02-28
  "2027-03-27T12:00" add +1d => 2027-03-28T12:00:00+02:00
  "2027-03-27T12:00" add "24 hours" => 2027-03-28T13:00:00+02:00
  now add "-1w2d+1.5h" => 2027-01-25T11:30:00+01:00
  now set hour=6 set minute 30 set weekday=7 => 2027-02-07T06:30:00+01:00
  "2027-01-31" set month=2 format date => 2027-02-28
  now start-of week => 2027-02-01T00:00:00+01:00
  now end-of quarter format "YYYY-MM-DD HH:mm:ss.SSS Z" => 2027-03-31 23:59:59.999 +02:00
  now zone Asia/Kolkata start-of hour => 2027-02-03T14:00:00+05:30
  now format unix => 1801645200
  now format rfc2822 => Wed, 03 Feb 2027 10:00:00 +0100
  now format iso-utc => 2027-02-03T09:00:00Z
  "Thu, 16 May 2024 14:30:00 -0400" format iso-utc => 2024-05-16T18:30:00Z
  1715860200000 => 2024-05-16T13:50:00+02:00
  "16/05/2024 2:05 pm" parse "DD/MM/YYYY h:mm a" => 2024-05-16T14:05:00+02:00
  "20240516" parse YYYYMMDD format "ddd Do MMM 'YY, [day] DDD, [Q]Q, GGGG-[W]WW-E" => Thu 16th May '24, day 137, Q2, 2024-W20-4
  "last friday" format date => 2027-01-29
  "3 days ago" => 2027-01-31T10:00:00+01:00
  "end of day" => 2027-02-03T23:59:59+01:00
  "tomorrow at sunset" format H:mm => 17:00
  "8am" => 2027-02-03T08:00:00+01:00
  now until "2027-02-05T12:30" as words => 2 days 2 hours 30 minutes
  now since "yesterday noon" as hours => 22
  span 90m add 45s as clock => 01:30:45
  span PT36H as short => 1d12h
  span "1 hour and 5 minutes" as iso => PT1H5M0S`;

describe('calc', () => {
  const world = () => new World('2027-02-03T10:00:00+01:00', DRESDEN);

  for (const row of linesOf(SUMS)) {
    const [sum, expected] = row.split(' => ');
    it(sum, () => assert.equal(String(world().json(`calc ${sum}`).result), expected));
  }

  it('names what is wrong', () => {
    const board = world();
    for (const [sum, cause] of [
      ['"2027-02-30"', /2027-02-30/],
      ['now add 5', /5: expected terms/],
      ['now add +200y', /outside/],
      ['now start-of fortnight', /fortnight/],
      ['now set day=30', /1 to 28/],
      ['"31/02/2027" parse DD/MM/YYYY', /31\/02/],
      ['now format date add +1d', /text by now/],
      ['span P1M', /P1M/],
      ['$nothing', /not set/],
    ])
      board.refuses(`calc ${sum}`, cause);
  });
});
