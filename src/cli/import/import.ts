// `sunblind import`: from Node-RED flows to a configuration.
import { InputError } from '../../sim/input-error';
import { readTextFile } from '../../sim/text-file';
import { complain, printable } from '../output';
import { siteWords } from '../sun';
import { importBlindControl } from './blind-control';
import { importScheduler } from './chronos';
import { Draft, FILL_IN, NotCarried, fieldsOf, isSet, listOf, oneLine, quoted, text, type Fields } from './draft';
import { importEztimer } from './eztimer';
import { importClockTimer, importTimeInject, importWithinTime } from './sun-position';

export interface ImportOptions {
  site?: string;
  zone?: string;
}

const IMPORTERS = new Map<unknown, (draft: Draft, node: Fields, nodes: Fields[]) => void>([
  ['blind-control', importBlindControl],
  ['clock-timer', importClockTimer],
  ['within-time-switch', importWithinTime],
  ['time-inject', importTimeInject],
  ['chronos-scheduler', importScheduler],
  ['eztimer', importEztimer],
]);
/** These do nothing by themselves. */
const SCENERY = ['tab', 'group', 'comment', 'debug', 'junction', 'position-config', 'chronos-config', 'global-config'];
const GREENWICH = '51.48 0';

/** Node-RED keeps coordinates among its credentials, so an export seldom has them. */
function siteIn(nodes: Fields[]): string[] {
  const sites = nodes.map((node) => {
    const { posLatitude, posLongitude, latitude, longitude, lat, lon } = { ...node, ...fieldsOf(node.credentials) };
    return [posLatitude ?? latitude ?? lat, posLongitude ?? longitude ?? lon].map((degrees) => Number(degrees));
  });
  return [
    ...new Set(
      sites
        .filter(
          (site, i) => /config$|eztimer/.test(text(nodes[i].type)) && site.every(Number.isFinite) && site.some(Boolean),
        )
        .map((site) => site.join(' ')),
    ),
  ];
}

function importPlace(draft: Draft, nodes: Fields[], options: ImportOptions): void {
  const sites = options.site ? [siteWords(options.site)] : siteIn(nodes);
  const zone =
    options.zone ??
    text(nodes.find((node) => node.type === 'chronos-config' && text(node.timezoneType ?? 'str') === 'str')?.timezone);
  try {
    draft.add(
      [`site ${sites[0] ?? GREENWICH}`],
      sites.length === 1
        ? ''
        : `${FILL_IN} ${sites.length ? `the flows also name ${sites.slice(1).join(', ')}` : 'the flows name no site'}`,
    );
    const name = zone || Intl.DateTimeFormat().resolvedOptions().timeZone;
    draft.add(
      ['zone', /\s/.test(name) ? quoted(name) : name],
      zone ? '' : `${FILL_IN} this is the zone of the computer that imported`,
    );
  } catch (error) {
    throw error instanceof NotCarried ? new InputError(`${error.message}; give --site and --zone`) : error;
  }
}

export function convertFlows(
  nodes: Fields[],
  options: ImportOptions,
): { configuration: string; losses: string[]; count: number } {
  const draft = new Draft();
  let count = 0;
  importPlace(draft, nodes, options);
  for (const node of nodes.filter(({ type }) => !SCENERY.includes(text(type)))) {
    const importer = IMPORTERS.get(node.type);
    draft.enter(node);
    if (!importer) draft.lose('left out: this kind of node is not imported');
    else if (isSet(node.d) || isSet(nodes.find(({ id, type }) => type === 'tab' && id === node.z)?.disabled))
      draft.lose('left out: it is disabled');
    else {
      count++;
      draft.heading();
      draft.attempt('the node', () => importer(draft, node, nodes));
    }
  }
  const section = (title: string, items: string[]): string[] =>
    items.length ? ['', `# ${title}`, ...items.map((item) => `#   ${oneLine(item)}`)] : [];
  const lines = [
    ...draft.lines,
    ...section(
      'Variables, to be fed by set, input or subscribe. A comparison with an unset one is false.',
      [...draft.variables].map(([name, source]) => `${name} was ${source}`),
    ),
    ...section('Not carried over, or changed:', draft.losses),
  ];
  return { configuration: `${lines.join('\n')}\n`, losses: draft.losses, count };
}

function readFlows(file: string): Fields[] {
  const { text: content, guess } = readTextFile(file);
  if (guess) complain(guess);
  let flows: unknown;
  try {
    flows = JSON.parse(content);
  } catch (error) {
    throw new InputError(
      `${file}: that is not JSON (${printable((error as Error).message)}); export the flows from Node-RED's menu`,
    );
  }
  const nodes = listOf(Array.isArray(flows) ? flows : (fieldsOf(flows).flows ?? fieldsOf(flows).nodes));
  if (!nodes.some((node) => node.type)) throw new InputError(`${file}: expected a list of Node-RED nodes`);
  return nodes;
}

export function importFlows(file: string, options: ImportOptions): boolean {
  const { configuration, losses, count } = convertFlows(readFlows(file), options);
  for (const loss of losses) complain(printable(loss));
  if (!count) throw new InputError(`${file}: it has no active node of the kinds ${[...IMPORTERS.keys()].join(', ')}`);
  process.stdout.write(configuration);
  if (configuration.includes(FILL_IN))
    complain('the lines marked FILL IN hold placeholders: set them before you load this');
  return true;
}
