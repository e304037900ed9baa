import type { GroupOptions, Handle } from '../../client/index.ts';

/** In the undo history, git's commands go by their words alone. This marks all else. */
const SHELL_MARK = '$ ';
const MOST_IN_LABEL = 200;

/** The name in the undo history of what a line of the shell did. */
export function labelOf(line: string): string {
  const [first = '', ...others] = line.trim().split('\n');
  const isCut = others.length > 0 || first.length > MOST_IN_LABEL;
  return SHELL_MARK + first.slice(0, MOST_IN_LABEL) + (isCut ? ' …' : '');
}

/** The line behind an entry of the undo history that `labelOf` has named. */
export function shellLineIn(label: string): string | undefined {
  return label.startsWith(SHELL_MARK) ? label.slice(SHELL_MARK.length) : undefined;
}

interface Group {
  readonly handle: Promise<Handle>;
  end(): Promise<void>;
}

/** Makes all that a line changes one entry of the undo history, by a group that begins with its first change. */
export class UndoStep {
  private group: Group | undefined;

  /** Without an `entry` there is no group, and each change is stored at once. */
  constructor(
    private readonly store: Handle,
    private readonly entry?: GroupOptions,
  ) {}

  get isRecorded(): boolean {
    return this.entry !== undefined;
  }

  /** The files as the line has them. */
  async forReading(): Promise<Handle> {
    return this.group?.handle ?? this.store;
  }

  async forWriting(): Promise<Handle> {
    if (this.entry === undefined) return this.store;
    return (this.group ??= begin(this.store, this.entry)).handle;
  }

  /** Stores what has been done so far. A later change begins another entry. */
  async end(): Promise<void> {
    const { group } = this;
    this.group = undefined;
    await group?.end();
  }
}

function begin(store: Handle, entry: GroupOptions): Group {
  let finish!: () => void;
  const finished = new Promise<void>((resolve) => (finish = resolve));
  let stored!: Promise<void>;
  const handle = new Promise<Handle>((resolve, reject) => {
    const work = (group: Handle): Promise<void> => {
      resolve(group);
      return finished;
    };
    stored = store.group(work, entry);
    stored.catch(reject);
  });
  return {
    handle,
    end() {
      finish();
      return stored;
    },
  };
}
