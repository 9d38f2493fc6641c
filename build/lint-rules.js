// Checks for Espruino that need the types, which the build's own check no longer has.
import ts from 'typescript';

function typesOf(context) {
  const { program, esTreeNodeToTSNodeMap } = context.sourceCode.parserServices;
  return { checker: program.getTypeChecker(), nodeOf: (node) => esTreeNodeToTSNodeMap.get(node) };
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
  meta: { messages: { search: 'Espruino also finds the start of this at the very end of the text: use text/search.' } },
  create(context) {
    const { checker, nodeOf } = typesOf(context);
    const isText = (node) =>
      checker.getNonNullableType(checker.getTypeAtLocation(nodeOf(node))).flags & ts.TypeFlags.StringLike;
    return {
      'CallExpression[callee.property.name=/^(includes|indexOf|replace)$/]'(call) {
        const [part] = call.arguments;
        const isOneByte = part.type === 'Literal' && part.value.length === 1;
        if (isText(call.callee.object) && isText(part) && !isOneByte)
          context.report({ node: call, messageId: 'search' });
      },
    };
  },
};

export default { rules: { 'quoted-keys': quotedKeys, 'text-search': textSearch } };
