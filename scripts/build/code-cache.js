// Writes V8's bytecode beside each file that is named. It is a program of its own because it changes V8's flags.
import * as fs from 'node:fs';
import { basename } from 'node:path';
import { setFlagsFromString } from 'node:v8';
import { Script } from 'node:vm';

setFlagsFromString('--no-lazy');
const compile = (path) => new Script(fs.readFileSync(path, 'utf8'), { filename: basename(path) });
const scripts = process.argv.slice(2).map((path) => [path, compile(path)]);
// Bytecode is accepted only under the flags that held when it was written.
setFlagsFromString('--lazy');
for (const [path, script] of scripts) fs.writeFileSync(`${path}.cache`, script.createCachedData());
