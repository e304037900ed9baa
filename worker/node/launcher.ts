import { existsSync, readFileSync } from 'node:fs';
import { Script } from 'node:vm';

// The package's bin. Scripts run git many times over, and compiling would take much of each run. So the build
// keeps V8's bytecode beside each file of the program, and this loads both. Another Node ignores the bytecode.

type Body = (exports: object, require: (name: string) => unknown, filename: string) => void;

const loaded = new Map<string, object>();

function load(name: string): unknown {
  if (!name.startsWith('./')) return process.getBuiltinModule(name);
  const known = loaded.get(name);
  if (known !== undefined) return known;

  const filename = `${import.meta.dirname}/${name.slice(2)}`;
  const cachedData = existsSync(`${filename}.cache`) ? readFileSync(`${filename}.cache`) : undefined;
  const script = new Script(readFileSync(filename, 'utf8'), { filename, cachedData });
  const exports = {};
  loaded.set(name, exports);
  (script.runInThisContext() as Body)(exports, load, filename);
  return exports;
}

load('./main.cjs');
