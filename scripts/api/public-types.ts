import ts from 'typescript';
import { ROOT } from '../build/sources.ts';

/** A function or method of the library that takes an object of options. */
export interface PublicCall {
  /** Such as `openGit`, `git.clone` or `repo.branch.delete`. */
  readonly name: string;
  readonly signature: ts.Signature;
  readonly options: ts.Type;
}

/** `fs` checks its own arguments, and a preview takes what its command takes. */
const NOT_COMMANDS = ['git.fs', 'repo.preview'];

const entry = `${ROOT}/web/client/index.ts`;
const { config } = ts.readConfigFile(`${ROOT}/tsconfig.json`, ts.sys.readFile);
const { options } = ts.convertCompilerOptionsFromJson(config.compilerOptions, ROOT);
const program = ts.createProgram([entry], { ...options, types: [] });

export const checker = program.getTypeChecker();

/** The type that the library exports under a name. */
export function exportedType(name: string): ts.Type {
  return checker.getDeclaredTypeOfSymbol(exported(name));
}

export function publicCalls(): PublicCall[] {
  return [
    ...['openGit', 'deleteStore'].flatMap((name) => callsIn(name, checker.getTypeOfSymbol(exported(name)))),
    ...callsIn('git', exportedType('Git')),
    ...callsIn('repo', exportedType('Repo')),
  ];
}

function exported(name: string): ts.Symbol {
  const library = checker.getSymbolAtLocation(program.getSourceFile(entry) as ts.Node) as ts.Symbol;
  const symbol = checker.tryGetMemberInModuleExports(name, library) as ts.Symbol;
  return symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;
}

/** The functions at or below a name that have a parameter called `options`. */
function callsIn(name: string, type: ts.Type): PublicCall[] {
  if (NOT_COMMANDS.includes(name) || !(type.flags & ts.TypeFlags.Object)) return [];
  const signature = type.getCallSignatures().at(-1);
  if (signature === undefined) {
    return type.getProperties().flatMap((it) => callsIn(`${name}.${it.name}`, checker.getTypeOfSymbol(it)));
  }
  const parameter = signature.parameters.find((it) => it.name === 'options');
  return parameter ? [{ name, signature, options: checker.getTypeOfSymbol(parameter) }] : [];
}
