import { uptime } from '../../../board/clock';
import { exchangeDatagram, type Datagrams } from '../../../board/network';
import { config } from '../control/config';
import { announce } from '../text/log';
import { HOUR, MINUTE, SECOND } from '../time/arithmetic';
import { hasTime, now, setClock, timeSource } from '../time/clock';
import { updateRtc } from '../time/rtc';
import { after, afterIdle, cancel } from '../timer/queue';
import { isOnline } from './link';
import { answersRequest, makeNonce, ntpRequest, ntpTime } from './ntp-packet';
import { reach } from './reach';

export const NTP_PORT = 123;
const DEFAULT_SERVER = 'pool.ntp.org';
const POLL_INTERVAL = 4 * HOUR;
/** A reply that takes longer says too little about when it was sent. */
const REPLY_TIMEOUT = 3 * SECOND;
const FIRST_RETRY = 16 * SECOND;
/** A larger step of a running clock is made only when a second reply agrees. */
const TRUSTED_STEP = MINUTE;

let socket: Datagrams | undefined;
let retry = FIRST_RETRY;
let unconfirmedStep = NaN;

function hangUp(): void {
  const open = socket;
  socket = undefined;
  try {
    open?.close();
  } catch {
    // It went down with the link.
  }
}

function fail(cause: string): void {
  hangUp();
  if (!isOnline) return;
  if (retry === FIRST_RETRY) announce(`ntp: ${cause}`);
  afterIdle('ntp', retry, poll);
  retry = Math.min(2 * retry, HOUR);
}

function accept(utc: number): void {
  const step = utc - now();
  if (hasTime() && Math.abs(step) > TRUSTED_STEP && !(Math.abs(step - unconfirmedStep) < REPLY_TIMEOUT)) {
    unconfirmedStep = step;
    return fail('the server is far from the clock; asking again');
  }
  hangUp();
  if (timeSource !== 'ntp' || Math.abs(step) > TRUSTED_STEP) announce('ntp: the clock is set');
  unconfirmedStep = NaN;
  retry = FIRST_RETRY;
  afterIdle('ntp', POLL_INTERVAL, poll);
  setClock(utc, 'ntp');
  updateRtc();
}

function ask(address: string, cause: string): void {
  if (!address || !isOnline) return fail(cause);
  const nonce = makeNonce();
  const sentAt = uptime();
  hangUp();
  after('ntp', REPLY_TIMEOUT, fail, 'the server does not answer');
  try {
    const own = exchangeDatagram(address, config.ntp?.port ?? NTP_PORT, ntpRequest(nonce), (reply: string) => {
      if (socket !== own || !answersRequest(reply, nonce) || uptime() - sentAt > REPLY_TIMEOUT) return;
      const time = ntpTime(reply, uptime() - sentAt);
      if (typeof time === 'string') fail(time);
      else accept(time);
    });
    socket = own;
  } catch {
    fail('the request cannot be sent');
  }
}

function poll(): void {
  reach(config.ntp?.host ?? DEFAULT_SERVER, false, ask);
}

/** After a change of the link or the server. */
export function restartNtp(): void {
  hangUp();
  retry = FIRST_RETRY;
  if (isOnline) afterIdle('ntp', 0, poll);
  else cancel('ntp');
}
