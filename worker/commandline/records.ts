import { fatal } from '../primitives/errors.ts';
import { decodeText } from '../primitives/text.ts';
import { unquotePath } from '../primitives/path-quoting.ts';
import type { Cli } from './cli.ts';

/** The lines of stdin, each as soon as it comes, or with `nul` the pieces that NULs end. */
export async function* stdinRecords(cli: Cli, nul = false): AsyncGenerator<string> {
  if (nul) {
    const text = decodeText(await cli.stdin());
    if (text !== '') yield* text.replace(/\0$/, '').split('\0');
    return;
  }
  for (;;) {
    const line = await cli.terminal.readLine();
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
