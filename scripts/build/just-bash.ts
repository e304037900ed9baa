import * as fs from 'node:fs';
import type { Plugin } from 'vite';
import { replaced } from './replaced.ts';
import { ROOT } from './sources.ts';

const MODULE = 'virtual:just-bash';
const SOURCE = `${ROOT}/node_modules/just-bash/dist/bundle/browser.js`;
/** No file has this name. It lies in the package, so that the package's licence and dependencies are found. */
const PREPARED = SOURCE.replace(/\.js$/, '-prepared');

const NEEDS_COMMAND = 'this.isCommandStart()||this.error("a command must follow");';
const NO_GZIP = '()=>{throw new Error("this shell cannot compress")}';

/** What is replaced in just-bash's build for browsers. `web/playground/shell/bash/just-bash.d.ts` has the result's types. */
const CHANGES: readonly (readonly [from: string, to: string])[] = [
  // A subclass of the interpreter can print as it goes, and keep its state from line to line.
  ['new ia(E,m)', 'this.createInterpreter(E,m)'],
  ['export{ch as Bash,', 'export{ia as Interpreter,ch as Bash,'],
  // A command must follow `&&`, `||` and `|`.
  ['skipNewlines();let c=this.parsePipeline()', `skipNewlines();${NEEDS_COMMAND}let c=this.parsePipeline()`],
  ['PIPE_AMP);let c=this.parseCommand()', `PIPE_AMP);${NEEDS_COMMAND}let c=this.parseCommand()`],
  // A glob that ends with a slash matches only directories, and keeps the slash.
  [
    'return(await this.expandSegments(i,o,l)).sort()',
    'return(t.endsWith("/")?(await this.expandSegments(i,o,[...l,"."])).map(p=>p.slice(0,-1)):await this.expandSegments(i,o,l)).sort()',
  ],
  // Browsers have no zlib, and the shell has no program that turns HTML into Markdown.
  ['import{gunzipSync as O9}from"node:zlib"', `var O9=${NO_GZIP}`],
  [
    'import{constants as zf,gunzipSync as Tk,gzipSync as $k}from"node:zlib"',
    `var zf={},Tk=${NO_GZIP},$k=${NO_GZIP}`,
  ],
  ['import ok from"turndown"', 'var ok'],
];

/** Supplies just-bash, prepared for the playground's shell. */
export function justBash(): Plugin {
  return {
    name: 'switchyard:just-bash',
    enforce: 'pre',
    resolveId: { filter: { id: new RegExp(`^${MODULE}$`) }, handler: () => `\0${PREPARED}` },
    load: {
      filter: { id: /\/just-bash\/.*-prepared$/ },
      handler: () =>
        CHANGES.reduce((code, [from, to]) => replaced(code, from, to), fs.readFileSync(SOURCE, 'utf8')),
    },
  };
}
