import { fatal } from '../primitives/errors.ts';
import { decodeText, splitLines } from '../primitives/text.ts';
import { unquotePath } from '../primitives/path-quoting.ts';
import type { Cli } from './cli.ts';

/** The lines of stdin, or with `nul` the pieces that NULs end. The bin answers each line as it comes. */
export async function* stdinRecords(cli: Cli, nul = false): AsyncGenerator<string> {
  const { invocation, terminal } = cli;
  // A store runs the whole command again after each wait, so there it waits once.
  if (nul || invocation.programs === undefined) {
    const text = decodeText(await cli.stdin());
    if (!nul) yield* splitLines(text);
    else if (text !== '') yield* text.replace(/\0$/, '').split('\0');
    return;
  }
  for (let number = 1; ; number++) {
    const line = await invocation.outside(`stdin line ${number}`, () => terminal.readLine());
    if (line === undefined) return;
    yield line;
  }
}

/** Paths from stdin: one a line and perhaps quoted, or each ended by a NUL. */
export async function* stdinPaths(cli: Cli, nul = false): AsyncGenerator<string> {
  for await (const record of stdinRecords(cli, nul)) {
    const path = nul ? record : unquotePath(record);
    if (path === undefined) throw fatal('invalid-pathspec', 'line is badly quoted');
    yield path;
  }
}
