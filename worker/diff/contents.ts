import { looksBinary } from '../primitives/bytes.ts';
import { defined, fatal } from '../primitives/errors.ts';
import { basename } from '../primitives/path.ts';
import { encodeText } from '../primitives/text.ts';
import { workTreeAttributes, type Attributes } from '../repository/rules/attributes.ts';
import { loadConfig, type Config } from '../repository/config/config.ts';
import type { Invocation } from '../repository/invocation.ts';
import { runProcess } from '../repository/programs/programs.ts';
import { Repository } from '../repository/repository.ts';
import { isRegular, Mode } from '../repository/objects/tree.ts';
import type { Side } from './pairs.ts';

/** A repository, or for files that are compared outside any, just the invocation. */
export type Place = Repository | Invocation;

/** As much of a side as tells its driver. */
export type NamedFile = Pick<Side, 'path' | 'mode'>;

/** What the sides of pairs hold, and how the `diff` attribute says to read it. */
export class Contents {
  readonly repo: Repository | undefined;
  readonly invocation: Invocation;
  readonly config: Config;
  private attributes: Attributes | undefined;

  constructor(place: Place) {
    this.repo = place instanceof Repository ? place : undefined;
    this.invocation = place instanceof Repository ? place.invocation : place;
    this.config = this.repo?.config ?? loadConfig(this.invocation);
  }

  /** An absent side is empty, and a submodule is one line that names its commit. */
  bytesOf(side: Side | undefined): Uint8Array {
    if (side === undefined || side.mode === Mode.tree) return new Uint8Array();
    if (side.mode === Mode.gitlink)
      return encodeText(`Subproject commit ${side.oid}${side.dirt ? '-dirty' : ''}\n`);
    return side.read?.() ?? defined(this.repo).objects.readBlob(side.oid);
  }

  attribute(path: string, name: string): string | boolean | undefined {
    return this.repo && (this.attributes ??= workTreeAttributes(this.repo)).of(path).get(name);
  }

  /** The name that the `diff` attribute gives, under which the config may describe the file's language. */
  driverOf(side: NamedFile | undefined): string | undefined {
    const value = side && isRegular(side.mode) ? this.attribute(side.path, 'diff') : undefined;
    return typeof value === 'string' ? value : undefined;
  }

  /** A setting of the file's driver, such as `xfuncname`. */
  driverSetting(side: NamedFile | undefined, name: string): string | undefined {
    return this.config.get(`diff.${this.driverOf(side) ?? 'default'}.${name}`);
  }

  /** A side as its driver's `textconv` program shows it. Undefined without one, or where none can run. */
  converted(side: Side | undefined): Uint8Array | undefined {
    const program = this.driverSetting(side, 'textconv');
    if (side === undefined || program === undefined || !isRegular(side.mode)) return undefined;
    // The program wants a file, which the shell makes from the blob and removes afterwards.
    const script = `d=$(mktemp -d) || exit; trap 'rm -r "$d"' EXIT; set -- "$d/$1"; cat >"$1" && ${program} "$@"`;
    const options = { stdin: this.bytesOf(side), output: 'capture' } as const;
    const result = runProcess(
      this.repo ?? this,
      '/bin/sh',
      ['-c', script, 'sh', basename(side.path)],
      options,
    );
    if (result?.exitCode) throw fatal('program-failed', 'unable to read files to diff');
    if (result === undefined)
      this.invocation.warn(`textconv cannot run here, so '${side.path}' is compared as it is`);
    return result?.stdout;
  }

  isBinary(side: Side | undefined, bytes: Uint8Array): boolean {
    if (side === undefined || !isRegular(side.mode)) return false;
    const value = this.attribute(side.path, 'diff');
    if (typeof value === 'boolean') return !value;
    return this.config.bool(`diff.${value ?? 'default'}.binary`) ?? looksBinary(bytes);
  }
}
