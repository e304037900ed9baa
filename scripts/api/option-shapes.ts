import ts from 'typescript';
import type { Fields, Shape, Shapes } from '../../worker/engine/option-check/shapes.ts';
import { checker, exportedType, publicCalls, type PublicCall } from './public-types.ts';

/** Most calls take these, so they are written down once. */
const SHARED = ['CallOptions', 'NetworkOptions', 'GrepListener'];
const CLASSES = [
  'AbortSignal',
  'ArrayBuffer',
  'Blob',
  'Date',
  'FileSystemDirectoryHandle',
  'TrustedScriptURL',
  'URL',
  'Uint8Array',
];

/** These need no second download, so their shapes cannot come with it. */
const CORE_CALLS = ['repo.head', 'repo.status', 'repo.switch', 'repo.checkout', 'repo.restore'];

/** Reads from the library's types what each public call takes. The page gets only the shapes that it checks. */
export function optionShapes(): { all: Shapes; page: Shapes } {
  const shared = Object.fromEntries(
    SHARED.map((name) => [name, fieldsOf(exportedType(name).getProperties())]),
  );
  const calls = publicCalls();
  const shapesBy = (shapeFor: (call: PublicCall) => Shape | null): Shapes => ({
    shared,
    calls: Object.fromEntries(calls.map((call) => [call.name, shapeFor(call)])),
  });
  return {
    all: shapesBy((call) => shapeOf(call.options)),
    page: shapesBy((call) => (runsInRest(call) ? null : shapeOf(call.options))),
  };
}

function runsInRest({ name, signature }: PublicCall): boolean {
  const { fileName } = signature.getDeclaration().getSourceFile();
  return name === 'git.clone' || (fileName.includes('/worker/engine/calls/') && !CORE_CALLS.includes(name));
}

function shapeOf(type: ts.Type): Shape {
  if (type.isUnion()) {
    const members = type.types.filter((it) => !isUndefined(it)).map(shapeOf);
    const isFlag = members.includes('true') && members.includes('false');
    const shapes = isFlag ? ['boolean', ...members.filter((it) => it !== 'true' && it !== 'false')] : members;
    return shapes.length === 1 ? (shapes[0] as Shape) : shapes.toSorted();
  }
  if (type.isStringLiteral()) return `'${type.value}'`;
  if (!(type.flags & (ts.TypeFlags.Object | ts.TypeFlags.Intersection))) return checker.typeToString(type);
  if (type.getCallSignatures().length > 0) return 'function';
  if (CLASSES.includes(type.symbol?.name)) return type.symbol.name;
  if (checker.isArrayLikeType(type)) return { list: shapeOf(type.getNumberIndexType() as ts.Type) };
  const values = type.getStringIndexType();
  if (values === undefined) return objectShape(type.getProperties());
  const canBeUnset = values.isUnion() && values.types.some(isUndefined);
  return { record: canBeUnset ? [shapeOf(values), 'undefined'].flat() : shapeOf(values) };
}

function objectShape(properties: ts.Symbol[]): Shape {
  const owner = (property: ts.Symbol): ts.InterfaceDeclaration =>
    property.declarations?.[0]?.parent as ts.InterfaceDeclaration;
  const isIn = (name: string) => (property: ts.Symbol) => owner(property).name?.text === name;
  const shared = SHARED.filter((name) => {
    const members = properties.filter(isIn(name));
    return members[0] && members.length === owner(members[0]).members.length;
  });
  const fields = fieldsOf(properties.filter((property) => !shared.some((name) => isIn(name)(property))));
  return shared.length > 0 ? { fields, shared } : { fields };
}

/** A field of type `undefined` only tells the compiler that it belongs to another form. */
function canBeGiven(property: ts.Symbol): boolean {
  return !isUndefined(checker.getTypeOfSymbol(property));
}

/** The check takes a field that is undefined as not given, so one that may be undefined may be missing. */
function canBeLeftOut(property: ts.Symbol): boolean {
  const type = checker.getTypeOfSymbol(property);
  return (
    Boolean(property.flags & ts.SymbolFlags.Optional) || (type.isUnion() && type.types.some(isUndefined))
  );
}

function isUndefined({ flags }: ts.Type): boolean {
  return Boolean(flags & ts.TypeFlags.Undefined);
}

function fieldsOf(properties: ts.Symbol[]): Fields {
  return Object.fromEntries(
    properties
      .filter(canBeGiven)
      .map((property) => [
        canBeLeftOut(property) ? `${property.name}?` : property.name,
        shapeOf(checker.getTypeOfSymbol(property)),
      ]),
  );
}
