// What the network may do: operate the controller, and by default no more.
import { config } from '../control/config';
import type { Rule } from '../control/model';
import { packJson } from '../text/json';
import { refuse } from '../text/refuse';
import { hasText } from '../text/search';
import { isAmong, keyOf, peek } from '../text/words';
import { request } from './request';

const OPERATING =
  'move stop release set unset pause resume run shift status rules why plan sun moon times next jobs history calc help info log';
/** These hold a secret or could send it elsewhere, or belong to whoever sits at the serial port. */
const NEVER = 'wifi mqtt repl begin commit abort calibrate';

export function checkNetworkRights(command: string, words: string[]): void {
  const isOperating =
    isAmong(command, OPERATING) ||
    (command === 'time' && peek(words) !== 'set') ||
    (command === 'shade' && words.length === 2 && !words[1].includes('=')) ||
    (command === 'publish' && request.sender?.job);
  if (isOperating) return;
  if (isAmong(command, NEVER)) refuse(`${command}: only the serial console may do that`);
  if (!config.mqtt?.mayConfigure) refuse(`${command}: the network may not do that without mqtt allow=configure`);
}

/** The most that this command may claim. */
export function highestImportance(): number {
  return request.sender?.isNetwork ? (config.mqtt?.importance ?? 0) : Infinity;
}

/** Setting `wind` to 0 would outrank the storm rule as surely as a move. */
export function checkMayChangeVariable(name: string): void {
  const mention = packJson(keyOf(name));
  for (const thing of request.sender?.isNetwork ? config.things : []) {
    const isGuarded = thing.rules.some(
      (packed: string) =>
        hasText(packed, mention) && ((JSON.parse(packed) as Rule).importance ?? 0) > highestImportance(),
    );
    if (isGuarded)
      refuse(`${name}: an important rule of ${thing.name} reads it, so the network may feed it only through subscribe`);
  }
}
