import { dirname } from '../../primitives/path.ts';
import { encodeText, splitLines } from '../../primitives/text.ts';
import { makeDirectories, readText } from '../../storage/files.ts';
import { formatSignature, parseSignature, type Signature } from '../objects/commit.ts';
import { reflogIdentity } from '../commits/identity.ts';
import { replaceFile } from '../state/lock-file.ts';
import { ZERO_OID, type Oid } from '../objects/oid.ts';
import { refFilesUnder, refPath, makeRoomForRef, removeRefFile } from './files.ts';
import type { Repository } from '../repository.ts';

export interface ReflogEntry {
  /** All zeros where the ref did not exist. */
  readonly before: Oid;
  readonly after: Oid;
  readonly who: Signature;
  readonly message: string;
}

/** The record of where each ref has been. Refs are given by their full names. */
export class Reflogs {
  constructor(private readonly repo: Repository) {}

  exists(ref: string): boolean {
    return this.repo.volume.stat(this.pathOf(ref))?.type === 'file';
  }

  /** The refs that have a reflog. */
  names(): string[] {
    return [...(this.exists('HEAD') ? ['HEAD'] : []), ...refFilesUnder(this.repo, 'refs', 'logs/')];
  }

  /** A ref's entries, oldest first. Lines that make no sense are passed over, as git does. */
  read(ref: string): ReflogEntry[] {
    return splitLines(readText(this.repo.volume, this.pathOf(ref)) ?? '').flatMap((line) => {
      const [, before, after, who, message = ''] =
        /^([0-9a-f]{40}) ([0-9a-f]{40}) ([^\t]*)(?:\t(.*))?$/s.exec(line) ?? [];
      return before && after && who ? { before, after, who: parseSignature(who), message } : [];
    });
  }

  /** Replaces a reflog, or creates it. */
  write(ref: string, entries: readonly ReflogEntry[]): void {
    makeRoomForRef(this.repo.volume, this.pathOf(ref));
    replaceFile(this.repo.volume, this.pathOf(ref), encodeText(entries.map(formatEntry).join('')));
  }

  /** Records a move, if the ref has a reflog, should have one, or `create` asks for one. */
  append(
    ref: string,
    before: Oid | undefined,
    after: Oid | undefined,
    message: string,
    create = false,
  ): void {
    const path = this.pathOf(ref);
    if (!this.exists(ref)) {
      if (!create && !this.isKeptFor(ref)) return;
      makeRoomForRef(this.repo.volume, path);
      makeDirectories(this.repo.volume, dirname(path));
    }
    const entry = {
      before: before ?? ZERO_OID,
      after: after ?? ZERO_OID,
      who: reflogIdentity(this.repo),
      message: message.replace(/[ \t\n\r]+/g, ' ').replace(/^ | $/g, ''),
    };
    this.repo.volume.appendFile(path, encodeText(formatEntry(entry)));
  }

  delete(ref: string): void {
    removeRefFile(this.repo, ref, 'logs/');
  }

  /** Whether `core.logAllRefUpdates` starts a reflog for this ref. */
  isKeptFor(ref: string): boolean {
    const { config } = this.repo;
    const setting = config.entries.findLast(({ key }) => key === 'core.logallrefupdates');
    if (setting?.value?.toLowerCase() === 'always') return true;
    const wanted = config.bool('core.logAllRefUpdates') ?? !this.repo.isBare;
    return wanted && /^(HEAD$|refs\/(heads|remotes|notes)\/)/.test(ref);
  }

  private pathOf(ref: string): string {
    return refPath(this.repo, ref, 'logs/');
  }
}

function formatEntry({ before, after, who, message }: ReflogEntry): string {
  return `${before} ${after} ${formatSignature(who)}${message === '' ? '' : `\t${message}`}\n`;
}
