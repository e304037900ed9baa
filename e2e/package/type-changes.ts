// Finds what a program that compiled against one set of declarations would miss in another. Assignability cannot
// tell: it allows an optional field to be dropped, and forbids an error code to be added.
import ts from 'typescript';

/** Whether the program is given values of a type, or gives them. */
type Role = 'result' | 'argument';

const OPPOSITE = { result: 'argument', argument: 'result' } as const;

const membersOf = (type: ts.Type) => (type.isUnion() ? type.types : [type]);
const isOptional = (symbol: ts.Symbol) => (symbol.flags & ts.SymbolFlags.Optional) !== 0;
const isStructured = (type: ts.Type) =>
  (type.flags & (ts.TypeFlags.Object | ts.TypeFlags.Intersection)) !== 0;
const shortest = (lists: string[][]) => lists.toSorted((a, b) => a.length - b.length)[0];

class Comparison {
  private readonly checker: ts.TypeChecker;
  private readonly known = { result: new Map<ts.Type, Map<ts.Type, string[]>>(), argument: new Map() };

  constructor(private readonly program: ts.Program) {
    this.checker = program.getTypeChecker();
  }

  /** A type that no function leads to is compared if `roles` says which way it goes. */
  modules(oldFile: string, newFile: string, roles: Record<string, Role>) {
    const current = this.exportsOf(newFile);
    return [...this.exportsOf(oldFile)].flatMap(([name, old]) => {
      const now = current.get(name);
      if (now === undefined) return `${name} is not exported`;
      const isValue = (old.flags & (ts.SymbolFlags.Function | ts.SymbolFlags.Class)) !== 0;
      if (!isValue && !(name in roles)) return [];
      const typeOf = (it: ts.Symbol) =>
        isValue ? this.checker.getTypeOfSymbol(it) : this.checker.getDeclaredTypeOfSymbol(it);
      return this.types(typeOf(old), typeOf(now), roles[name] ?? 'result').map((it) => name + it);
    });
  }

  private exportsOf(path: string) {
    const module = this.checker.getSymbolAtLocation(this.program.getSourceFile(path) as ts.SourceFile);
    const resolve = (it: ts.Symbol) =>
      it.flags & ts.SymbolFlags.Alias ? this.checker.getAliasedSymbol(it) : it;
    return new Map(this.checker.getExportsOfModule(module as ts.Symbol).map((it) => [it.name, resolve(it)]));
  }

  private isOfPlatform(symbol: ts.Symbol | undefined) {
    const file = symbol?.declarations?.[0]?.getSourceFile();
    return file !== undefined && this.program.isSourceFileDefaultLibrary(file);
  }

  private types(old: ts.Type, now: ts.Type, role: Role): string[] {
    const pairs = this.known[role].get(old) ?? new Map();
    this.known[role].set(old, pairs);
    if (!pairs.has(now)) {
      // A type that holds itself is taken to be unchanged there.
      pairs.set(now, []);
      pairs.set(now, this.unions(old, now, role));
    }
    return pairs.get(now);
  }

  /** Each old member must be matched. A result may gain literals and objects, but no `undefined` or the like. */
  private unions(old: ts.Type, now: ts.Type, role: Role) {
    // A call that gave nothing may give anything.
    if (old.flags & ts.TypeFlags.Void) return [];
    const missed = membersOf(old).flatMap((member) => {
      if (!isStructured(member)) {
        const isKept = this.checker.isTypeAssignableTo(member, now);
        const isNarrowed = role === 'result' && member.flags & ts.TypeFlags.Undefined;
        return isKept || isNarrowed ? [] : ` cannot be ${this.checker.typeToString(member)}`;
      }
      // Bytes that are promised to be in a plain `ArrayBuffer` fit wherever any bytes did.
      if (role === 'result' && member.symbol?.name === 'SharedArrayBuffer') return [];
      const candidates = membersOf(now).filter(isStructured);
      return shortest(candidates.map((it) => this.objects(member, it, role))) ?? ' is no object';
    });
    const isSurprise = (it: ts.Type) =>
      !isStructured(it) && !it.isStringLiteral() && !this.checker.isTypeAssignableTo(it, old);
    const gained = role === 'result' ? membersOf(now).filter(isSurprise) : [];
    return [...missed, ...gained.map((it) => ` can be ${this.checker.typeToString(it)}`)];
  }

  private objects(old: ts.Type, now: ts.Type, role: Role): string[] {
    const isNamed = (old.symbol?.flags & ts.SymbolFlags.Interface) !== 0;
    if (this.checker.isTupleType(old) || (isNamed && this.isOfPlatform(old.symbol))) {
      return this.containers(old, now, role);
    }
    const signatures = [ts.SignatureKind.Call, ts.SignatureKind.Construct].flatMap((kind) =>
      this.checker.getSignaturesOfType(old, kind).flatMap((signature) => {
        const candidates = this.checker.getSignaturesOfType(now, kind);
        return shortest(candidates.map((it) => this.signatures(signature, it, role))) ?? ' cannot be called';
      }),
    );
    return [...this.fields(old, now, role), ...signatures];
  }

  /** Arrays, tuples, promises and the platform's other types. */
  private containers(old: ts.Type, now: ts.Type, role: Role) {
    const takesMore = role === 'argument' && old.symbol?.name === 'Array' && this.checker.isArrayType(now);
    if (old.symbol !== now.symbol && !takesMore) return [` is no ${old.symbol?.name ?? 'tuple'}`];
    const contents = (type: ts.Type) =>
      (type as ts.ObjectType).objectFlags & ts.ObjectFlags.Reference
        ? this.checker.getTypeArguments(type as ts.TypeReference).filter((it) => !it.isTypeParameter())
        : [];
    return contents(old).flatMap((it, at) =>
      this.types(it, contents(now)[at] ?? this.checker.getNeverType(), role),
    );
  }

  private fields(old: ts.Type, now: ts.Type, role: Role) {
    const ownFields = (type: ts.Type) => type.getProperties().filter((it) => !this.isOfPlatform(it));
    const changed = ownFields(old).flatMap((field) => {
      const match = now.getProperty(field.name);
      if (match === undefined) return `.${field.name} is gone`;
      const problems = this.types(
        this.checker.getTypeOfSymbol(field),
        this.checker.getTypeOfSymbol(match),
        role,
      );
      return problems.map((it) => `.${field.name}${it}`);
    });
    const isNewDemand = (field: ts.Symbol) => !isOptional(field) && old.getProperty(field.name) === undefined;
    const demanded = role === 'argument' ? ownFields(now).filter(isNewDemand) : [];
    return [...changed, ...demanded.map(({ name }) => `.${name} is required`)];
  }

  private signatures(old: ts.Signature, now: ts.Signature, role: Role) {
    const parameters = old.parameters.flatMap((_, at) => {
      const problems = this.types(
        old.getTypeParameterAtPosition(at),
        now.getTypeParameterAtPosition(at),
        OPPOSITE[role],
      );
      return at < now.parameters.length ? problems.map((it) => `(${at})${it}`) : `(${at}) is gone`;
    });
    const added = now.parameters
      .slice(old.parameters.length)
      .map((it) => it.valueDeclaration as ts.ParameterDeclaration);
    const demandsMore = role === 'result' && added.some((it) => !it.questionToken && !it.dotDotDotToken);
    const result = this.types(old.getReturnType(), now.getReturnType(), role);
    return [
      ...parameters,
      ...(demandsMore ? [' needs more arguments'] : []),
      ...result.map((it) => `()${it}`),
    ];
  }
}

/** The breaking changes from each old declaration file to its new one. */
export function breakingChanges(
  pairs: [oldFile: string, newFile: string][],
  roles: Record<string, Role> = {},
) {
  const program = ts.createProgram(pairs.flat(), { strict: true, target: ts.ScriptTarget.ES2022, types: [] });
  const comparison = new Comparison(program);
  return pairs.flatMap(([oldFile, newFile]) => comparison.modules(oldFile, newFile, roles));
}
