import type { CallOptions, NetworkCallOptions } from '../../worker/engine/call-options.ts';
import type { Stream } from '../../worker/engine/protocol.ts';

export interface RunOptions extends Omit<NetworkCallOptions, 'onWarning'> {
  /** By default `/`. */
  readonly cwd?: string;
  /** Added to the variables that `openGit` was given. */
  readonly env?: Readonly<Record<string, string | undefined>>;
  readonly stdin?: string | Uint8Array;
  /** Asked for one more line, without its newline, once `stdin` is used up. Undefined ends the input. */
  readonly onInput?: () => string | undefined | Promise<string | undefined>;
  /** Gets the output in order: before each wait for input, and when the command has been stored. */
  readonly onOutput?: (text: string, stream: Stream) => void;
  /** Whether a person is watching, as on a terminal. It turns colour on. */
  readonly interactive?: boolean;
  /** The terminal's width. By default 80. */
  readonly columns?: number;
}

export interface GroupOptions extends Pick<CallOptions, 'signal' | 'onWarning'> {
  /** The step's name in the undo history. By default `group`. */
  readonly label?: string;
  /** A directory whose undo history has the step, whichever files it changes. */
  readonly cwd?: string;
  /** Joins the step to the store's latest, if that has the same label, so that one undo takes back both. */
  readonly amend?: boolean;
}
