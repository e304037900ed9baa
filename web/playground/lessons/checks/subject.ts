import { readFileStates, type FileState } from '../../session/file-states.ts';
import { Place } from '../../session/place.ts';
import type { Progress } from '../progress.ts';

/** A mark at the start of a revision. */
export const MARK = /^(?:remote:)?\$([\w-]+)/;
const IN_REMOTE = 'remote:';

/** A commit, and the repository in which it was found. */
export interface Found {
  readonly place: Place;
  readonly oid: string;
}

/** A lesson's repository at one moment, as checks see it. It reads each thing once, when it is first needed. */
export class Subject {
  private readonly commits = new Map<string, Promise<Found | undefined>>();
  private fileStates: Promise<readonly FileState[]> | undefined;

  constructor(
    readonly place: Place,
    public progress: Progress,
  ) {}

  async isRepository(): Promise<boolean> {
    return (await this.place.attempt('rev-parse', '--show-toplevel')) === `${this.place.directory}\n`;
  }

  /** Outside a repository there are none. */
  files(): Promise<readonly FileState[]> {
    this.fileStates ??= this.isRepository().then((is) => (is ? readFileStates(this.place) : []));
    return this.fileStates;
  }

  /** The commit that a revision names. It may start with a mark, or with `remote:`. */
  commit(revision: string): Promise<Found | undefined> {
    const found = this.commits.get(revision) ?? this.find(revision);
    this.commits.set(revision, found);
    return found;
  }

  /** The lines of HEAD's reflog since the set-up, oldest first. */
  async moves(): Promise<string[]> {
    return (await movesOfHead(this.place)).slice(this.progress.moves);
  }

  private async find(revision: string): Promise<Found | undefined> {
    const { marks, remote } = this.progress;
    const remotes = remote === undefined ? [] : [new Place(this.place.git, remote)];
    const isInRemote = revision.startsWith(IN_REMOTE);
    const mark = MARK.exec(revision);
    let name = isInRemote ? revision.slice(IN_REMOTE.length) : revision;
    let places = isInRemote ? remotes : [this.place];
    if (mark) {
      const [written, key = ''] = mark;
      if (!Object.hasOwn(marks, key)) return undefined;
      name = marks[key] + revision.slice(written.length);
      // A marked commit may be the teammate's, and not fetched yet.
      if (!isInRemote) places = [this.place, ...remotes];
    }
    for (const place of places) {
      const oid = await place.commit(name);
      if (oid !== undefined) return { place, oid };
    }
    return undefined;
  }
}

/** The lines of HEAD's reflog, oldest first. */
export async function movesOfHead(place: Place): Promise<string[]> {
  return (await place.readText(`${place.directory}/.git/logs/HEAD`))?.split('\n').slice(0, -1) ?? [];
}
