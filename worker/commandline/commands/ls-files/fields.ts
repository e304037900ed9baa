import { fatal } from '../../../primitives/errors.ts';
import { fromHex } from '../../../primitives/bytes.ts';
import { decodeText } from '../../../primitives/text.ts';
import { endingAttributes } from '../../../repository/convert/convert.ts';
import { countLineEndings } from '../../../repository/convert/eol.ts';
import type { Index, IndexEntry } from '../../../repository/index/index.ts';
import { formatMode } from '../../../repository/objects/tree.ts';
import { WorkTree } from '../../../repository/work-tree/work-tree.ts';
import { readStaged } from '../../../repository/index/read-staged.ts';
import type { Cli } from '../../cli.ts';
import { abbreviationLength } from '../../options/abbrev.ts';
import type { Values } from '../../table.ts';
import type { lsFilesOptions } from './options.ts';

/** The things that `ls-files` can say of a path. */
export class EntryFields {
  private files: WorkTree | undefined;

  constructor(
    private readonly cli: Cli,
    private readonly index: Index,
    private readonly options: Values<typeof lsFilesOptions>,
  ) {}

  /** Made on first use, since the index can be listed without one. */
  private get workTree(): WorkTree {
    return (this.files ??= new WorkTree(this.cli.repo, this.index));
  }

  path(path: string): string {
    const shown = this.options.fullName ? path : this.cli.relative(path);
    return this.options.null ? shown : this.cli.quote(shown);
  }

  id({ oid }: IndexEntry): string {
    const { abbrev } = this.options;
    return abbrev === undefined ? oid : this.cli.repo.abbreviate(oid, abbreviationLength(abbrev));
  }

  lineEndings(path: string, entry: IndexEntry | undefined): string {
    const staged = entry ? this.stagedEndings(path) : '';
    return `i/${staged.padEnd(5)} w/${this.fileEndings(path).padEnd(5)} attr/${this.endingAttribute(path).padEnd(17)}\t`;
  }

  debug({ stamp, stage, assumeUnchanged, skipWorktree, intentToAdd }: IndexEntry): string {
    // The flags as the index file has them, with the extended ones in the high half. 0x4000 says that there are
    // such.
    const extended = (skipWorktree ? 0x40004000 : 0) | (intentToAdd ? 0x20004000 : 0);
    const flags = extended | (assumeUnchanged ? 0x8000 : 0) | (stage << 12);
    return (
      `  ctime: ${stamp.ctime}:${stamp.ctimeNanos}\n  mtime: ${stamp.mtime}:${stamp.mtimeNanos}\n` +
      `  dev: ${stamp.dev}\tino: ${stamp.ino}\n  uid: ${stamp.uid}\tgid: ${stamp.gid}\n` +
      `  size: ${stamp.size}\tflags: ${flags.toString(16)}\n`
    );
  }

  expand(format: string, entry: IndexEntry): string {
    return format.replace(
      /%(?:([%n])|x([0-9a-fA-F]{2})|\(([^)]*)\)|(.*))/gs,
      (_, letter?: string, hex?: string, name?: string, rest?: string) => {
        if (letter !== undefined) return letter === 'n' ? '\n' : '%';
        if (hex !== undefined) return decodeText(fromHex(hex.toLowerCase()));
        if (name !== undefined) return this.field(name, entry);
        throw badFormat(
          `element '${rest}' does not ${rest?.startsWith('(') ? "end in ')'" : "start with '('"}`,
        );
      },
    );
  }

  private field(name: string, entry: IndexEntry): string {
    switch (name) {
      case 'objectmode':
        return formatMode(entry.mode);
      case 'objectname':
        return this.id(entry);
      case 'stage':
        return String(entry.stage);
      case 'eolinfo:index':
        return this.stagedEndings(entry.path);
      case 'eolinfo:worktree':
        return this.fileEndings(entry.path);
      case 'eolattr':
        return this.endingAttribute(entry.path);
      case 'path':
        return this.path(entry.path);
      default:
        throw badFormat(`%(${name})`);
    }
  }

  private stagedEndings(path: string): string {
    return describeEndings(readStaged(this.cli.repo, this.index, path));
  }

  private fileEndings(path: string): string {
    return describeEndings(this.workTree.readIfFile(path));
  }

  private endingAttribute(path: string): string {
    const { text, eol } = endingAttributes(this.workTree.attributes.of(path));
    const kind = textAttribute(text);
    return eol === undefined ? kind : `${kind} eol=${eol}`;
  }
}

function textAttribute(text: boolean | 'auto' | undefined): string {
  if (text === undefined) return '';
  if (text === 'auto') return 'text=auto';
  return text ? 'text' : '-text';
}

function describeEndings(bytes: Uint8Array | undefined): string {
  if (bytes === undefined) return '';
  const { binary, crlf, loneLf } = countLineEndings(bytes);
  if (binary) return '-text';
  if (crlf > 0) return loneLf > 0 ? 'mixed' : 'crlf';
  return loneLf > 0 ? 'lf' : 'none';
}

function badFormat(problem: string): Error {
  return fatal('invalid-argument', `bad ls-files format: ${problem}`);
}
