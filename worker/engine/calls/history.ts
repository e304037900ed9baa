import { listHistory, clearHistory, type PastCommand } from '../../commands/undo.ts';
import { readsAnywhere, type CallsOf } from '../call-declaration.ts';
import type { CallOptions } from '../call-options.ts';

export interface HistoryCommands {
  /** The newest first. */
  list(options?: CallOptions): Promise<PastCommand[]>;
  /** Forgets them, which frees the room that only they needed. */
  clear(options?: CallOptions): Promise<void>;
}

export default {
  list: readsAnywhere(listHistory),
  clear: readsAnywhere(clearHistory),
} satisfies CallsOf<HistoryCommands>;
