// Replies are written as they are made, JSON too, so that a long one needs no memory.
import { writeSerial } from '../../../board/serial';
import { feedWatchdog } from '../../../board/system';
import { toJson, type Json, type JsonObject } from '../text/json';
import { serveMotors } from '../timer/queue';
import { request } from './request';

const LONGEST_REMOTE_REPLY = 1500;
const CUT_MARK = '... (cut short)\n';

function emit(text: string): void {
  const { sender } = request;
  if (request.storedId !== undefined || request.isChecking) return;
  if (!sender) writeSerial(text);
  else if (sender.reply !== undefined && !sender.reply.endsWith(CUT_MARK)) {
    sender.reply += sender.reply.length + text.length > LONGEST_REMOTE_REPLY ? CUT_MARK : text.replace('\r', '');
  }
}

/** What must stand before a new key of the JSON object. */
function beforeKey(): string {
  return request.openKey === undefined ? '{' : request.openKey ? '],' : ',';
}

/** For loops that may take seconds. */
export function keepUp(): void {
  feedWatchdog();
  serveMotors();
}

/** A line for people. A JSON reply has the same facts as `fields`. */
export function tell(text: string): void {
  if (!request.isJson) emit(`${text}\r\n`);
}

export function fields(values: JsonObject): void {
  if (!request.isJson) return;
  emit(beforeKey() + toJson(values).slice(1, -1));
  request.openKey = '';
}

/** Opens a list, so that the JSON reply has it even if it stays empty. */
export function startList(key: string): void {
  if (!request.isJson) return;
  emit(`${beforeKey()}"${key}":[`);
  request.openKey = key;
  request.isListEmpty = true;
}

/** One item of the JSON list `key`, or the line `text`. */
export function item(key: string, value: Json, text: string): void {
  keepUp();
  if (!request.isJson) return emit(`${text}\r\n`);
  if (request.openKey !== key) startList(key);
  emit((request.isListEmpty ? '' : ',') + toJson(value));
  request.isListEmpty = false;
}

/** A line in either kind of reply. */
export function say(text: string): void {
  item('lines', text, text);
}

export function warn(text: string): void {
  item('warnings', text, `warning: ${text}`);
}

/** A refused command has no JSON, unless some had gone out already. */
export function endReply(isRefused: boolean): void {
  if (request.openKey !== undefined) emit(request.openKey ? ']}\r\n' : '}\r\n');
  else if (request.isJson && !isRefused) emit('{}\r\n');
}
