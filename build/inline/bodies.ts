// Rewrites a function's body so that it can stand where the function was called.
import { types as t } from '@babel/core';

/** Visits the nodes of one function, not those of functions inside it. */
export function walk(node: t.Node, visit: (node: t.Node) => void): void {
  visit(node);
  if (t.isFunction(node)) return;
  for (const key of t.VISITOR_KEYS[node.type]) {
    for (const child of [node[key as keyof t.Node]].flat() as (t.Node | null)[]) if (child) walk(child, visit);
  }
}

/** Replaces each child of `node` by what `replace` returns for it. */
export function mapChildren(node: t.Node, replace: (child: t.Node, key: string) => t.Node): void {
  const fields = node as unknown as Record<string, t.Node | (t.Node | null)[] | null>;
  for (const key of t.VISITOR_KEYS[node.type]) {
    const value = fields[key];
    fields[key] = Array.isArray(value)
      ? value.map((child) => child && replace(child, key))
      : value && replace(value, key);
  }
}

function contains(node: t.Node, test: (node: t.Node) => boolean): boolean {
  let isFound = false;
  walk(node, (inner) => void (isFound ||= test(inner)));
  return isFound;
}

function statementsOf(node: t.Statement | null | undefined): t.Statement[] {
  return !node ? [] : t.isBlockStatement(node) ? node.body : [node];
}

function assign(name: string, value: t.Expression | null | undefined): t.Expression {
  return t.assignmentExpression('=', t.identifier(name), value ?? t.buildUndefinedNode());
}

/** What follows an `if` that may return becomes part of both its branches. */
function branches(node: t.IfStatement, rest: t.Statement[]): t.Statement[][] {
  return [node.consequent, node.alternate].map((branch) => [
    ...statementsOf(branch),
    ...rest.map((next) => t.cloneNode(next)),
  ]);
}

/** As one expression, whose variables the caller declares. Throws for a loop or the like. */
export function asExpression([first, ...rest]: t.Statement[]): t.Expression {
  const then = (effects: t.Expression[]): t.Expression => t.sequenceExpression([...effects, asExpression(rest)]);
  if (!first) return t.buildUndefinedNode();
  if (t.isReturnStatement(first)) return first.argument ?? t.buildUndefinedNode();
  if (t.isExpressionStatement(first)) return then([first.expression]);
  if (t.isBlockStatement(first)) return asExpression([...first.body, ...rest]);
  if (t.isVariableDeclaration(first))
    return then(first.declarations.map(({ id, init }) => assign((id as t.Identifier).name, init)));
  if (!t.isIfStatement(first)) throw new Error(`a ${first.type} cannot be part of an expression`);
  const returns = contains(first, t.isReturnStatement);
  const [yes, no] = branches(first, returns ? rest : []).map(asExpression);
  return returns ? t.conditionalExpression(first.test, yes, no) : then([t.conditionalExpression(first.test, yes, no)]);
}

/** A `return` in a loop becomes a `break`, and a flag keeps what follows from running. */
function leaveLoop(loop: t.Loop, rest: t.Statement[], result: string): t.Statement[] {
  const isNested = (node: t.Node): boolean =>
    (t.isLoop(node) || t.isSwitchStatement(node)) && contains(node, t.isReturnStatement);
  if (contains(loop.body, isNested)) throw new Error('it returns from a nested loop');
  const flag = `${result}Done`;
  const replace = (node: t.Node): t.Node => {
    if (!t.isFunction(node)) mapChildren(node, replace);
    if (!t.isReturnStatement(node)) return node;
    const effects = t.sequenceExpression([assign(result, node.argument), assign(flag, t.numericLiteral(1))]);
    return t.blockStatement([t.expressionStatement(effects), t.breakStatement()]);
  };
  const declaration = t.variableDeclaration('var', [t.variableDeclarator(t.identifier(flag), t.numericLiteral(0))]);
  const after = t.ifStatement(t.unaryExpression('!', t.identifier(flag)), t.blockStatement(asStatements(rest, result)));
  return [declaration, replace(loop) as t.Statement, after];
}

/** As statements that leave the returned value in the variable `result`. */
export function asStatements([first, ...rest]: t.Statement[], result: string): t.Statement[] {
  if (!first || t.isReturnStatement(first)) return [t.expressionStatement(assign(result, first?.argument))];
  if (!contains(first, t.isReturnStatement)) return [first, ...asStatements(rest, result)];
  if (t.isBlockStatement(first)) return asStatements([...first.body, ...rest], result);
  if (t.isLoop(first)) return leaveLoop(first, rest, result);
  if (!t.isIfStatement(first)) throw new Error(`it returns from a ${first.type}`);
  const [yes, no] = branches(first, rest).map((branch) => t.blockStatement(asStatements(branch, result)));
  return [t.ifStatement(first.test, yes, no)];
}
