// Checks for Espruino that need the types, which the build's own check no longer has.
import ts from 'typescript';

function typesOf(context) {
  const { program, esTreeNodeToTSNodeMap } = context.sourceCode.parserServices;
  return { checker: program.getTypeChecker(), nodeOf: (node) => esTreeNodeToTSNodeMap.get(node) };
}

function isText(context, node) {
  const { checker, nodeOf } = typesOf(context);
  return checker.getNonNullableType(checker.getTypeAtLocation(nodeOf(node))).flags & ts.TypeFlags.StringLike;
}

const quotedKeys = {
  meta: { messages: { quote: 'The build would shorten this key: quote it.' } },
  create(context) {
    const { checker, nodeOf } = typesOf(context);
    return {
      'ObjectExpression > Property[key.type="Identifier"][computed=false]'(property) {
        const type = checker.getContextualType(nodeOf(property.parent));
        const parts = type?.isUnion() ? type.types : type ? [type] : [];
        if (parts.some((part) => part.getStringIndexType())) context.report({ node: property, messageId: 'quote' });
      },
    };
  },
};

const textSearch = {
  meta: {
    messages: {
      search: 'Espruino also finds the start of this at the very end of the text: use text/search.',
      split: 'Espruino splits a text that is much shorter than its separator into nothing: use a regular expression.',
    },
  },
  create(context) {
    return {
      'CallExpression[callee.property.name="split"] > Literal[value.length>2]': (node) =>
        context.report({ node, messageId: 'split' }),
      'CallExpression[callee.property.name=/^(includes|indexOf|replace)$/]'(call) {
        const [part] = call.arguments;
        const isOneByte = part.type === 'Literal' && part.value.length === 1;
        if (isText(context, call.callee.object) && isText(context, part) && !isOneByte)
          context.report({ node: call, messageId: 'search' });
      },
    };
  },
};

const textIndex = {
  meta: { messages: { index: 'An Espruino with Unicode support makes two bytes of one above 127 here: use substr.' } },
  create(context) {
    const check = (node, text) => isText(context, text) && context.report({ node, messageId: 'index' });
    return {
      ForOfStatement: (loop) => check(loop, loop.right),
      // To compare the byte, or to look something up by it, is harmless.
      ':not(BinaryExpression[operator=/==/], SwitchStatement, MemberExpression) > MemberExpression[computed=true]': (
        member,
      ) => check(member, member.object),
    };
  },
};

export default { rules: { 'quoted-keys': quotedKeys, 'text-search': textSearch, 'text-index': textIndex } };
