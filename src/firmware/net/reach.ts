// Looks up a host and pings it, without blocking. Espruino can do only one of each at a time.
import { lookUpHost, pingHost } from '../../../board/network';
import { SECOND } from '../time/arithmetic';
import { afterIdle } from '../timer/queue';

const LOOKUP_TIMEOUT = 15 * SECOND;
/** Five echoes, each given a second, half a second apart. */
const PING_TIMEOUT = 8 * SECOND;

interface Errand {
  host: string;
  needsPing: boolean;
  /** Called while no motor runs: with the address, or with '' and the cause. */
  done: (address: string, cause: string) => void;
  address?: string;
  cause?: string;
}

const errands: Errand[] = [];

export function reach(host: string, needsPing: boolean, done: Errand['done']): void {
  errands.push({ host, needsPing, done });
  if (errands.length === 1) afterIdle('reach', 0, begin);
}

function conclude(errand: Errand, cause: string, delay: number): void {
  if (errands[0] !== errand) return;
  errand.cause = cause;
  afterIdle('reach', delay, finish);
}

function begin(): void {
  const errand = errands[0];
  conclude(errand, `${errand.host} cannot be looked up`, LOOKUP_TIMEOUT);
  if (/^\d+\.\d+\.\d+\.\d+$/.test(errand.host)) onAddress(errand, errand.host);
  else lookUpHost(errand.host, (address: string | null) => onAddress(errand, address));
}

function onAddress(errand: Errand, address: string | null): void {
  if (errands[0] !== errand) return;
  if (!address) return conclude(errand, errand.cause as string, 0);
  errand.address = address;
  if (!errand.needsPing) return conclude(errand, '', 0);
  conclude(errand, `${errand.host} does not answer a ping (see help probe)`, PING_TIMEOUT);
  pingHost(address, () => conclude(errand, '', 0));
}

function finish(): void {
  const errand = errands.shift() as Errand;
  if (errands.length) afterIdle('reach', 0, begin);
  errand.done(errand.cause ? '' : (errand.address as string), errand.cause as string);
}
