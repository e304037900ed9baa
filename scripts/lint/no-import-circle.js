// An ESLint rule against files that import each other, directly or through others. The published rules for this
// pass over imports of types, and those tie files together for a reader just as much.
import * as fs from 'node:fs';
import { dirname, relative, resolve } from 'node:path';
import ts from 'typescript';

const known = new Map();

/** The project's own files that a text imports, each with the place where it is named. */
function importsIn(file, text) {
  const { importedFiles } = ts.preProcessFile(text);
  const own = importedFiles.filter(({ fileName }) => /^\.\.?\/.*\.[jt]s$/.test(fileName));
  return own.map(({ fileName, pos }) => {
    const statement = text.slice(text.lastIndexOf('\nimport', pos) + 1, pos);
    const onlyTypes = /^import type [^;]*$/.test(statement);
    return { path: resolve(dirname(file), fileName), position: pos, onlyTypes };
  });
}

function importsOf(file) {
  const changedAt = fs.statSync(file, { throwIfNoEntry: false })?.mtimeMs;
  if (changedAt === undefined) return [];
  if (known.get(file)?.changedAt !== changedAt) {
    known.set(file, { changedAt, imports: importsIn(file, fs.readFileSync(file, 'utf8')) });
  }
  return known.get(file).imports;
}

/** A chain of imports that leads from one file to another, or undefined. It passes over the files in `seen`. */
function findChain(from, to, counts, seen) {
  if (from === to) return [to];
  if (seen.has(from)) return undefined;
  seen.add(from);
  for (const { path } of importsOf(from).filter(counts)) {
    const rest = findChain(path, to, counts, seen);
    if (rest !== undefined) return [from, ...rest];
  }
  return undefined;
}

export const noImportCircle = {
  meta: {
    type: 'problem',
    schema: [
      { type: 'object', properties: { allowTypes: { type: 'boolean' } }, additionalProperties: false },
    ],
    messages: { circle: 'This import closes a circle: {{chain}}. Move what both need to a file of its own.' },
  },
  create({ filename, sourceCode, options, cwd, report }) {
    const counts = ({ onlyTypes }) => !(onlyTypes && options[0]?.allowTypes);
    return {
      Program() {
        const seen = new Set();
        for (const { path, position } of importsIn(filename, sourceCode.text).filter(counts)) {
          const files = findChain(path, filename, counts, seen);
          if (files === undefined) continue;
          const chain = files.map((file) => relative(cwd, file)).join(' → ');
          report({ loc: sourceCode.getLocFromIndex(position), messageId: 'circle', data: { chain } });
        }
      },
    };
  },
};
