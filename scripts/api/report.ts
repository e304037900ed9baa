import * as fs from 'node:fs';
import { tmpdir } from 'node:os';
import ts from 'typescript';
import { buildTypes } from '../build/package.ts';

const HEADING = `// The package's public surface, as \`npm run api\` reads it from the built types.
// A program written against a release must keep working, so things are added here, and never changed or removed.`;

/** The text of each file of declarations that the package ships, by its name. */
export async function builtTypes(): Promise<Map<string, string>> {
  const directory = fs.mkdtempSync(`${tmpdir()}/switchyard-types-`);
  await buildTypes(directory);
  const names = fs.readdirSync(directory).sort();
  const texts = new Map(names.map((name) => [name, fs.readFileSync(`${directory}/${name}`, 'utf8')]));
  fs.rmSync(directory, { recursive: true });
  return texts;
}

/** Every public declaration by name, without its comments. */
export function apiReport(types: ReadonlyMap<string, string>): string {
  const sections = [...types].map(([name, text]) => `// ${name}\n\n${declarationsIn(text)}`);
  return [HEADING, ...sections].join('\n\n');
}

function nameOf(statement: ts.Statement): string {
  const declaration = ts.isVariableStatement(statement)
    ? statement.declarationList.declarations[0]
    : statement;
  return (declaration as ts.DeclarationStatement).name?.text ?? '';
}

function declarationsIn(text: string): string {
  const file = ts.createSourceFile('types.d.ts', text, ts.ScriptTarget.Latest);
  const printer = ts.createPrinter({ removeComments: true });
  return file.statements
    .toSorted((a, b) => Number(nameOf(a) > nameOf(b)) - Number(nameOf(a) < nameOf(b)))
    .map((statement) => printer.printNode(ts.EmitHint.Unspecified, statement, file))
    .join('\n\n');
}
