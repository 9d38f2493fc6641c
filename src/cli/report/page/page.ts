import type { ReportData } from '../data';
import { LEVEL_COLOURS } from './charts';
import { element } from './format';
import { thingSection } from './section';

const data = JSON.parse(document.getElementById('data')?.textContent ?? '') as ReportData;
const tip = Object.assign(element('div', 'tip'), { hidden: true });
const ramp = element('span', 'ramp');
ramp.style.background = `linear-gradient(to right, ${LEVEL_COLOURS.join()})`;

document
  .querySelector('main')
  ?.append(
    element(
      'header',
      '',
      element('h1', '', `${data.title} in ${data.year}`),
      element(
        'p',
        '',
        `${data.facts.join('; ')}. Each column is a day, from midnight to midnight. Point at it for the reason; click or tap to open the day.`,
      ),
      element(
        'p',
        'legend',
        element('span', '', 'closed or off', ramp, 'open or on'),
        element('span', '', element('span', 'sun'), 'sunrise and sunset'),
      ),
    ),
    ...(data.things.length
      ? data.things.map((thing) => thingSection(data, thing, tip))
      : [element('p', '', 'This configuration has no blinds or switches.')]),
    element('footer', '', "Simulated with Sunblind's own firmware, with no button pressed all year."),
    tip,
  );
