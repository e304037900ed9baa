import { fatal } from '../../primitives/errors.ts';
import { dirname, leadingDirectories } from '../../primitives/path.ts';
import { compareText, encodeText } from '../../primitives/text.ts';
import { readText } from '../../storage/files.ts';
import { checkUnlocked, replaceFile } from '../state/lock-file.ts';
import type { Oid } from '../objects/oid.ts';
import { readPackedRefs, writePackedRefs } from './packed.ts';
import { refFilesUnder, refPath, makeRoomForRef, removeRefFile } from './files.ts';
import { branchNameOf, isValidRefName } from './names.ts';
import type { Repository } from '../repository.ts';

const SYMREF_DEPTH = 5;

export type RefValue =
  | { readonly kind: 'direct'; readonly oid: Oid }
  | { readonly kind: 'symbolic'; readonly target: string }
  | { readonly kind: 'broken' };

export interface Ref {
  readonly name: string;
  readonly oid: Oid;
  /** The ref that a symbolic ref leads to. */
  readonly target?: string;
}

export interface Head {
  /** The full name of the ref that HEAD is on. Undefined when it is detached. */
  readonly ref: string | undefined;
  /** The same without `refs/heads/`. */
  readonly branch: string | undefined;
  /** Undefined on a branch with no commit yet. */
  readonly oid: Oid | undefined;
}

export interface UpdateOptions {
  /** Overwrite a symbolic ref itself, rather than the ref that it leads to. */
  readonly noDeref?: boolean;
  readonly createReflog?: boolean;
}

/** A repository's refs, loose and packed, by their full names. Changes are written to the reflogs. */
export class Refs {
  constructor(private readonly repo: Repository) {}

  /** What one ref holds, without following it. */
  read(name: string): RefValue | undefined {
    if (!isValidRefName(name)) return undefined;
    const { volume } = this.repo;
    const path = refPath(this.repo, name);
    if (volume.lstat(path)?.type === 'symlink') {
      const target = volume.readlink(path);
      if (target.startsWith('refs/')) return { kind: 'symbolic', target };
    }
    const text = readText(volume, path);
    if (text === undefined) {
      const oid = readPackedRefs(this.repo).get(name);
      return oid === undefined ? undefined : { kind: 'direct', oid };
    }
    if (text.startsWith('ref:')) return { kind: 'symbolic', target: text.slice('ref:'.length).trim() };
    const oid = /^[0-9a-f]{40}(?=\s|$)/i.exec(text)?.[0].toLowerCase();
    return oid === undefined ? { kind: 'broken' } : { kind: 'direct', oid };
  }

  /** Follows symbolic refs to the last name, which need not exist. Undefined if the way is broken. */
  follow(name: string): { name: string; oid: Oid | undefined } | undefined {
    for (let depth = 0; depth < SYMREF_DEPTH && isValidRefName(name); depth++) {
      const value = this.read(name);
      if (value?.kind === 'broken') break;
      if (value?.kind !== 'symbolic') return { name, oid: value?.oid };
      name = value.target;
    }
    return undefined;
  }

  resolve(name: string): Oid | undefined {
    return this.follow(name)?.oid;
  }

  exists(name: string): boolean {
    return this.resolve(name) !== undefined;
  }

  head(): Head {
    const end = this.follow('HEAD');
    const ref = end?.name === 'HEAD' ? undefined : end?.name;
    return { ref, branch: branchNameOf(ref), oid: end?.oid };
  }

  /** The names that start with `prefix`, in order, broken and dangling ones included. */
  names(prefix = 'refs/'): string[] {
    const all = [...refFilesUnder(this.repo, dirname(prefix) || 'refs'), ...readPackedRefs(this.repo).keys()];
    return [...new Set(all)].filter((name) => name.startsWith(prefix)).sort(compareText);
  }

  /** The refs that start with `prefix` and lead to an id, in order. */
  list(prefix = 'refs/'): Ref[] {
    return this.names(prefix).flatMap((name) => {
      const end = this.follow(name);
      if (end?.oid === undefined) return [];
      return end.name === name ? { name, oid: end.oid } : { name, oid: end.oid, target: end.name };
    });
  }

  /** Throws what `update` would, and changes nothing. `ignoring` is a ref that will be gone by then. */
  checkWritable(name: string, ignoring?: string): void {
    if (!isValidRefName(name)) throw fatal('invalid-name', `refusing to update ref with bad name '${name}'`);
    const context = `cannot lock ref '${name}': `;
    if (this.read(name) === undefined) {
      const above = leadingDirectories(name).filter((parent) => this.read(parent) !== undefined);
      const rival = [...above, ...this.names(`${name}/`)].find((other) => other !== ignoring);
      if (rival !== undefined)
        throw fatal('already-exists', `${context}'${rival}' exists; cannot create '${name}'`);
    }
    checkUnlocked(this.repo.volume, refPath(this.repo, name), context);
  }

  /** Points a ref at an object. If HEAD is on that ref, HEAD's reflog gets the entry too. */
  update(name: string, oid: Oid, message: string, options: UpdateOptions = {}): void {
    const end = this.follow(name);
    const target = options.noDeref ? name : (end?.name ?? name);
    const alsoLogged = new Set([name, ...(this.isHeadOn(target) ? ['HEAD'] : [])]);
    alsoLogged.delete(target);
    for (const ref of [target, ...alsoLogged]) this.checkWritable(ref);

    const old = this.read(target);
    if (old?.kind !== 'direct' || old.oid !== oid) {
      this.writeLoose(target, oid);
      this.repo.reflogs.append(target, end?.oid, oid, message, options.createReflog);
    }
    for (const ref of alsoLogged) this.repo.reflogs.append(ref, end?.oid, oid, message, options.createReflog);
  }

  /** Makes `name` a symbolic ref. Without a message, or a target that exists, nothing is logged. */
  setSymbolic(name: string, target: string, message?: string): void {
    this.checkWritable(name);
    const before = this.resolve(name);
    this.writeLoose(name, `ref: ${target}`);
    const after = this.resolve(target);
    if (message !== undefined && after !== undefined) this.repo.reflogs.append(name, before, after, message);
  }

  /** Sets a ref without touching any reflog. */
  writeLoose(name: string, content: string): void {
    const path = refPath(this.repo, name);
    makeRoomForRef(this.repo.volume, path);
    replaceFile(this.repo.volume, path, encodeText(`${content}\n`), `cannot lock ref '${name}': `);
  }

  /** Deletes refs themselves, symbolic or not, with their reflogs. Those that do not exist are passed over. */
  delete(...names: string[]): void {
    for (const name of names) {
      if (/(^|\/)\.{0,2}(\/|$)/.test(name)) {
        throw fatal('invalid-name', `refusing to update ref with bad name '${name}'`);
      }
      checkUnlocked(this.repo.volume, refPath(this.repo, name), `cannot lock ref '${name}': `);
    }
    const packed = readPackedRefs(this.repo);
    if (names.some((name) => packed.has(name))) {
      const kept = new Map(packed);
      for (const name of names) kept.delete(name);
      writePackedRefs(this.repo, kept);
    }
    for (const name of names) {
      this.repo.reflogs.delete(name);
      removeRefFile(this.repo, name);
    }
  }

  private isHeadOn(name: string): boolean {
    const head = this.read('HEAD');
    return head?.kind === 'symbolic' && head.target === name;
  }
}
