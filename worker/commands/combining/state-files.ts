import type { Invocation } from '../../repository/invocation.ts';
import { Repository } from '../../repository/repository.ts';
import { dirname } from '../../primitives/path.ts';
import { makeDirectories, readText, removeRecursively, writeText } from '../../storage/files.ts';

/** The small files in which git notes how far an operation has come, in the git directory or a folder of it. */
export class StateFiles {
  constructor(
    private readonly repo: Repository,
    readonly folder?: string,
  ) {}

  /** The path of a state file, or without a name that of the folder. */
  path(name?: string): string {
    return [this.repo.gitDir, this.folder, name].filter(Boolean).join('/');
  }

  has(name?: string): boolean {
    return this.repo.volume.lstat(this.path(name)) !== undefined;
  }

  read(name: string): string | undefined {
    return readText(this.repo.volume, this.path(name));
  }

  /** A file of one line, without its newline. */
  line(name: string): string | undefined {
    return this.read(name)?.replace(/\r?\n$/, '');
  }

  write(name: string, text: string): void {
    makeDirectories(this.repo.volume, dirname(this.path(name)));
    writeText(this.repo.volume, this.path(name), text);
  }

  writeLine(name: string, line: string | number): void {
    this.write(name, `${line}\n`);
  }

  append(name: string, text: string): void {
    this.write(name, (this.read(name) ?? '') + text);
  }

  remove(...names: string[]): void {
    for (const name of names) removeRecursively(this.repo.volume, this.path(name));
  }

  removeAll(): void {
    removeRecursively(this.repo.volume, this.path());
  }
}

/** Opens the repository afresh, forgetting what was cached, with some more environment variables set. */
export function reopened(repo: Repository, env: Invocation['env'] = {}): Repository {
  return new Repository({ ...repo.invocation, env: { ...repo.invocation.env, ...env } }, repo);
}
