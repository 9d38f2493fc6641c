// What the network may do: operate the controller, and by default no more.
import { config } from '../control/config';
import type { Rule } from '../control/model';
import { packJson } from '../text/json';
import { refuse } from '../text/refuse';
import { hasText } from '../text/search';
import { isAmong, keyOf, peek } from '../text/words';
import { OPERATING, SERIAL_ONLY } from './command-kinds';
import { request } from './request';

export function checkNetworkRights(command: string, words: string[]): void {
  const isOperating =
    isAmong(command, OPERATING) ||
    (command === 'time' && peek(words) !== 'set') ||
    (command === 'shade' && words.length === 2 && !words[1].includes('=')) ||
    (command === 'publish' && request.sender?.job);
  if (isOperating) return;
  if (isAmong(command, SERIAL_ONLY)) refuse(`${command}: only the serial console may do that`);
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
