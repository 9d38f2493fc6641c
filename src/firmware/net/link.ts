// Keeps the Wi-Fi up. Espruino does not reconnect by itself.
import { joinWifi, leaveWifi, onWifi } from '../../../board/network';
import { config } from '../control/config';
import { announce } from '../text/log';
import { MINUTE, SECOND } from '../time/arithmetic';
import { afterIdle, cancel } from '../timer/queue';

/** Long enough for Espruino's own three tries. */
const FIRST_RETRY = 30 * SECOND;
const LONGEST_RETRY = 15 * MINUTE;

export let isOnline = false;
let retry = FIRST_RETRY;
let isListening = false;
let onChange: () => void;

export function onLinkChange(listener: () => void): void {
  onChange = listener;
}

function join(): void {
  const { wifi } = config;
  if (!wifi) return;
  const isFirstTry = retry === FIRST_RETRY;
  afterIdle('wifi', retry, join);
  retry = Math.min(2 * retry, LONGEST_RETRY);
  joinWifi(wifi.ssid, wifi.password, (error: string | null) => {
    if (error && isFirstTry) announce(`wifi: cannot join ${wifi.ssid}: ${error}`);
  });
}

function onUp(): void {
  if (!config.wifi || isOnline) return;
  cancel('wifi');
  isOnline = true;
  retry = FIRST_RETRY;
  announce('wifi: connected');
  onChange();
}

function onDown(): void {
  if (!isOnline) return;
  isOnline = false;
  announce('wifi: the connection is lost');
  afterIdle('wifi', 5 * SECOND, join);
  onChange();
}

/** After start-up or a change of the settings. */
export function restartLink(): void {
  const wasOnline = isOnline;
  isOnline = false;
  retry = FIRST_RETRY;
  if (wasOnline) onChange();
  if (isListening) leaveWifi();
  if (!config.wifi) return cancel('wifi');
  if (!isListening) onWifi(onUp, onDown);
  // Leaving takes a moment, and its event must not be taken for the loss of the new connection.
  afterIdle('wifi', isListening ? SECOND : 0, join);
  isListening = true;
}
