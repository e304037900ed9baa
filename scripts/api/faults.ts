import ts from 'typescript';

/** What would get in the way of somebody who uses a built file of declarations. */
export function faultsIn(declarations: string): string[] {
  const file = ts.createSourceFile('types.d.ts', declarations, ts.ScriptTarget.Latest, true);
  const hidden = hiddenTypes(file);
  const faults = referencesIn(file).flatMap((reference) => {
    const name = reference.typeName.getText();
    const owner = ts.findAncestor(reference, isTypeDeclaration)?.name.text;
    if (hidden.has(name) && ts.findAncestor(reference, isFieldOrCall)) {
      return `${name} is not exported, though ${owner} names it`;
    }
    // What a caller gives may lie in any buffer, and stands in a choice such as `string | Uint8Array`.
    const isBare = name === 'Uint8Array' && !reference.typeArguments && !isChoice(reference.parent);
    return isBare ? `${owner} has bytes that are no Uint8Array<ArrayBuffer>, so a Blob refuses them` : [];
  });
  return [...new Set(faults)];
}

/** A generic type, such as one for "a value or its promise", is only shorthand, and may stay hidden. */
function hiddenTypes(file: ts.SourceFile): Set<string> {
  const exported = file.statements
    .filter(ts.isExportDeclaration)
    .flatMap(({ exportClause }) =>
      exportClause && ts.isNamedExports(exportClause) ? exportClause.elements : [],
    )
    .map(({ propertyName, name }) => (propertyName ?? name).text);
  const declared = file.statements.filter(isTypeDeclaration).filter(({ typeParameters }) => !typeParameters);
  return new Set(declared.map(({ name }) => name.text).filter((name) => !exported.includes(name)));
}

function referencesIn(node: ts.Node): ts.TypeReferenceNode[] {
  const below = node.getChildren().flatMap(referencesIn);
  return ts.isTypeReferenceNode(node) ? [node, ...below] : below;
}

function isTypeDeclaration(node: ts.Node): node is ts.InterfaceDeclaration | ts.TypeAliasDeclaration {
  return ts.isInterfaceDeclaration(node) || ts.isTypeAliasDeclaration(node);
}

function isFieldOrCall(node: ts.Node): boolean {
  return ts.isPropertySignature(node) || ts.isFunctionLike(node);
}

function isChoice(node: ts.Node): boolean {
  if (!ts.isUnionTypeNode(node)) return false;
  return node.types.filter(({ kind }) => kind !== ts.SyntaxKind.UndefinedKeyword).length > 1;
}
