import { resolvePath } from '../../primitives/path.ts';
import { splitLines } from '../../primitives/text.ts';
import { isDirectory, makeDirectories, readText, writeContent } from '../../storage/files.ts';
import type { BlobReference, Content, Volume } from '../../storage/volume.ts';
import { readLoose } from './loose.ts';
import { isOid, OID_BYTES, readOid, type Oid, type RawObject } from './oid.ts';
import { Pack } from './pack.ts';

const ALTERNATES_DEPTH = 5;
const READ_ONLY = 0o444;

/** A `promisor` pack came from a remote that promises all that its objects lead to. */
export type PackKind = 'whole' | 'promisor';

/** What git calls a pack's files, without their endings. */
export function packName(data: Content): string {
  return `pack-${readOid(data.read(data.size - OID_BYTES, OID_BYTES), 0)}`;
}

/** One `objects` directory: its packs and loose objects. */
export class ObjectDirectory {
  /** By path, without the `.pack` ending. */
  readonly packs = new Map<string, Pack>();

  /** `paths`, each followed by the directories that it borrows from. */
  static withAlternates(volume: Volume, paths: readonly string[]): ObjectDirectory[] {
    const found = new Set<string>();
    const visit = (path: string, depth: number): void => {
      if (found.has(path) || depth > ALTERNATES_DEPTH) return;
      found.add(path);
      for (const line of splitLines(readText(volume, `${path}/info/alternates`) ?? '')) {
        const alternate = resolvePath(path, line);
        if (!line.startsWith('#') && isDirectory(volume, alternate)) visit(alternate, depth + 1);
      }
    };
    for (const path of paths) visit(path, 0);
    return [...found].map((path) => new ObjectDirectory(volume, path));
  }

  constructor(
    private readonly volume: Volume,
    readonly path: string,
  ) {
    for (const name of volume.list(`${path}/pack`)?.keys() ?? []) {
      // Beside each file that it copies to a foreign disk, macOS leaves one whose name starts with `._`.
      if (!name.endsWith('.idx') || name.startsWith('._')) continue;
      const stem = `${path}/pack/${name.slice(0, -'.idx'.length)}`;
      const data = volume.open(`${stem}.pack`);
      const index = volume.open(`${stem}.idx`);
      if (data && index) this.packs.set(stem, Pack.open(data, index));
    }
  }

  /** `stem` is a key of `packs`. */
  kindOf(stem: string): PackKind {
    return this.volume.lstat(`${stem}.promisor`) ? 'promisor' : 'whole';
  }

  loosePath(oid: Oid): string {
    return `${this.path}/${oid.slice(0, 2)}/${oid.slice(2)}`;
  }

  locate(oid: Oid): BlobReference | undefined {
    for (const pack of this.packs.values()) {
      if (pack.index.find(oid) !== undefined) return { oid, sources: pack.sources };
    }
    const loose = this.volume.open(this.loosePath(oid));
    return loose && { oid, sources: [loose] };
  }

  read(oid: Oid): RawObject | undefined {
    for (const pack of this.packs.values()) {
      const offset = pack.index.find(oid);
      if (offset !== undefined) return pack.read(offset);
    }
    const loose = this.volume.open(this.loosePath(oid));
    return loose && readLoose(loose, oid);
  }

  /** The loose objects whose ids start with `prefix`. */
  loose(prefix = ''): Oid[] {
    const folders =
      prefix.length >= 2 ? [prefix.slice(0, 2)] : [...(this.volume.list(this.path)?.keys() ?? [])];
    return folders
      .filter((folder) => folder.length === 2)
      .flatMap((folder) =>
        [...(this.volume.list(`${this.path}/${folder}`)?.keys() ?? [])].map((rest) => folder + rest),
      )
      .filter((oid) => oid.startsWith(prefix) && isOid(oid));
  }

  withPrefix(prefix: string): Oid[] {
    return [
      ...this.loose(prefix),
      ...[...this.packs.values()].flatMap((pack) => pack.index.withPrefix(prefix)),
    ];
  }

  writeLoose(oid: Oid, deflated: Uint8Array): void {
    this.install(`${this.path}/${oid.slice(0, 2)}`, oid.slice(2), deflated);
  }

  /** Stores a pack and its index. The index goes last, as it is what makes a pack visible. */
  writePack(name: string, data: Content, index: Uint8Array, kind: PackKind = 'whole'): void {
    if (kind === 'promisor') this.install(`${this.path}/pack`, `${name}.promisor`, new Uint8Array());
    this.install(`${this.path}/pack`, `${name}.pack`, data);
    this.install(`${this.path}/pack`, `${name}.idx`, index);
  }

  /** Writes a read-only file under a temporary name and then renames it, so that no reader sees half of it. */
  private install(folder: string, name: string, content: Uint8Array | Content): void {
    makeDirectories(this.volume, folder);
    const temporary = `${folder}/tmp_obj_${Math.random().toString(36).slice(2)}`;
    if (content instanceof Uint8Array) this.volume.writeFile(temporary, content, { mode: READ_ONLY });
    else writeContent(this.volume, temporary, content, READ_ONLY);
    this.volume.rename(temporary, `${folder}/${name}`);
  }
}
