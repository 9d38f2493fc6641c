// Finds what Espruino lacks or gets silently wrong, in code that is about to be lowered.
import { parseSync, traverse, types as t, type NodePath } from '@babel/core';
import { PLATFORM_GLOBALS } from '../src/sim/platform-globals';
import { LANGUAGE_GLOBALS, STATIC_MEMBERS } from './built-ins';

/** What Espruino's regular expressions cannot do, or undefined. */
function regexFault({ pattern, flags }: t.RegExpLiteral): string | undefined {
  if (/[^gi]/.test(flags)) return `the flags ${flags}`;
  if (/\\[bBsS1-9]/.test(pattern.replace(/\\\\/g, ''))) return '\\b, \\s or a back reference';
  const bare = pattern.replace(/\\./g, 'x').replace(/\[[^\]]*\]/g, 'x');
  if (/[?{]/.test(bare)) return '? or {n}';
  if (/\)[*+]/.test(bare)) return 'a repeated group';
  if (/\([^)]*[|(]/.test(bare)) return 'alternation or a group inside a group';
  return undefined;
}

function memberFault(
  path: NodePath<t.MemberExpression | t.OptionalMemberExpression>,
  known: Set<string>,
): string | undefined {
  const { object, property, computed } = path.node;
  if (computed || !t.isIdentifier(property)) return undefined;
  const { name } = property;
  if (t.isIdentifier(object) && Object.hasOwn(STATIC_MEMBERS, object.name)) {
    return STATIC_MEMBERS[object.name].includes(name)
      ? undefined
      : `${object.name}.${name} is missing, wrong or too slow`;
  }
  if (!known.has(name)) return `.${name} is neither a safe built-in nor declared in an interface`;
  if (name === 'length' && t.isAssignmentExpression(path.parent) && path.key === 'left') return 'length cannot be set';
  const part = t.isCallExpression(path.parent) ? path.parent.arguments[0] : undefined;
  const isLongText = t.isStringLiteral(part) && part.value.length > 1;
  if (name === 'replace' && isLongText)
    return 'replace also matches half of a text at the end; use a regular expression';
  if (name === 'split' && t.isCallExpression(path.parent) && path.parent.arguments.length > 1)
    return 'split has no limit';
  return undefined;
}

/** One message a fault. `knownProperties` are the platform's and the firmware's own. */
export function dialectFaults(code: string, knownProperties: Set<string>): string[] {
  const faults: string[] = [];
  const lines = code.split('\n');
  const report = (path: NodePath, fault: string | undefined): void => {
    if (fault) faults.push(`${fault}: ${lines[(path.node.loc?.start.line ?? 1) - 1].trim().slice(0, 100)}`);
  };
  traverse(parseSync(code, { configFile: false }) as t.File, {
    enter(path) {
      if (path.isMemberExpression() || path.isOptionalMemberExpression())
        report(path, memberFault(path, knownProperties));
      else if (path.isClass() || path.isThisExpression()) report(path, 'classes and `this` are not lowered safely');
      else if (path.isLabeledStatement()) report(path, 'labels are missing');
      else if (path.isFunction() && (path.node.async || path.node.generator)) report(path, 'async code is missing');
    },
    RegExpLiteral(path) {
      const fault = regexFault(path.node);
      report(path, fault && `a regular expression with ${fault} gives wrong results`);
    },
    StringLiteral(path) {
      if (/[\u0100-\uffff]/.test(path.node.value)) report(path, 'strings are bytes: write UTF-8 as \\x escapes');
    },
    SwitchStatement(path) {
      if (path.node.cases.slice(0, -1).some((entry) => !entry.test)) report(path, 'default must be the last case');
    },
    Identifier(path) {
      const { name } = path.node;
      if (!path.isReferencedIdentifier() || path.scope.getBinding(name)) return;
      const isKnown = LANGUAGE_GLOBALS.includes(name) || PLATFORM_GLOBALS.includes(name);
      if (!isKnown) report(path, `${name} is missing or behaves differently`);
    },
  });
  return faults;
}
