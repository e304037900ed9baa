import type { Terminal } from '../commandline/cli.ts';
import { inputFrom } from '../commandline/input.ts';
import { encodeText } from '../primitives/text.ts';
import type { Conversation } from './command.ts';

/** The caller's end of a line's input and output. */
export interface Streams extends Pick<Terminal, 'interactive' | 'columns' | 'write'> {
  /** The input that came with the line. Reading it waits for nobody. */
  readonly stdin?: Uint8Array;
  /** Asks a person for one more line, once `stdin` is used up. Undefined ends the input. */
  readonly nextLine?: (() => Promise<string | undefined>) | undefined;
}

/** The terminal for one run of a line. Each run reads `stdin` from its start. */
export function terminalOn(streams: Streams, { defer, askForLine }: Conversation): Terminal {
  const { interactive, columns, stdin = new Uint8Array(), nextLine } = streams;
  const more = async (): Promise<Uint8Array | undefined> => {
    const line = nextLine && (await askForLine(nextLine));
    return line === undefined ? undefined : encodeText(`${line}\n`);
  };
  return {
    interactive,
    columns,
    write: (stream, data) => defer(data, () => streams.write(stream, data)),
    ...inputFrom(stdin, more),
  };
}
