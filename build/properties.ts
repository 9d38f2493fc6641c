// Chooses short names for the firmware's own properties: on an ESP32 a name over four characters costs a block.
import { readFileSync, readdirSync } from 'node:fs';
import ts from 'typescript';
import { BUILT_IN_PROPERTIES } from './built-ins';
import { inProject } from './paths';

const LETTERS = 'abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ';

function declaredProperties(source: string): string[] {
  const names: string[] = [];
  const visit = (node: ts.Node): void => {
    if ((ts.isPropertySignature(node) || ts.isMethodSignature(node)) && ts.isIdentifier(node.name)) {
      names.push(node.name.text);
    }
    ts.forEachChild(node, visit);
  };
  visit(ts.createSourceFile('source.ts', source, ts.ScriptTarget.ES2020));
  return names;
}

/** Properties that the interpreter itself knows. */
export function platformProperties(): Set<string> {
  const declarations = readFileSync(inProject('board/espruino.d.ts'), 'utf8');
  return new Set([...BUILT_IN_PROPERTIES, ...declaredProperties(declarations)]);
}

/** A letter, or a letter and a digit: never a keyword, nor the `on` that every Espruino object inherits. */
function shortName(rank: number): string {
  const round = Math.floor(rank / LETTERS.length);
  return LETTERS[rank % LETTERS.length] + (round ? round - 1 : '');
}

/** Covers every property that an interface declares. Quoted keys, as in JSON replies, are left alone. */
export function shortPropertyNames(): Record<string, string> {
  const source = ['src/firmware', 'board']
    .flatMap((folder) => readdirSync(inProject(folder), { recursive: true }).map((file) => `${folder}/${file}`))
    .filter((file) => file.endsWith('.ts') && !file.endsWith('.d.ts'))
    .sort()
    .map((file) => readFileSync(inProject(file), 'utf8'))
    .join('\n');
  const platform = platformProperties();
  const names = [...new Set(declaredProperties(source))].filter((name) => !platform.has(name));
  const uses = new Map(names.map((name) => [name, source.split(new RegExp(`\\.${name}\\b`)).length]));
  names.sort((a, b) => (uses.get(b) ?? 0) - (uses.get(a) ?? 0));
  return Object.fromEntries(names.map((name, rank) => [name, shortName(rank)]));
}
