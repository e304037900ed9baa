import { IndexEditor } from '../../../commands/update-index.ts';
import { fatal, usageError } from '../../../primitives/errors.ts';
import { decodeText } from '../../../primitives/text.ts';
import type { Stage } from '../../../repository/index/index.ts';
import { isOid } from '../../../repository/objects/oid.ts';
import { parsePathspecFile, resolveUserPath } from '../../../repository/pathspec/pathspec.ts';
import { unquotePath } from '../../../primitives/path-quoting.ts';
import { canonicalMode, Mode, type Version } from '../../../repository/objects/tree.ts';
import type { Cli } from '../../cli.ts';
import type { Word } from '../../table.ts';

type OptionWord = Extract<Word, { kind: 'option' }>;

/** Goes through a line of `update-index` from left to right. */
export class Session {
  private readonly editor: IndexEditor;
  private readonly rest: Word[];
  /** The flags that the line has set or cleared so far. */
  private readonly flags: Record<string, boolean | undefined> = {};
  private chmod: string | undefined;
  private exitCode = 0;

  constructor(
    private readonly cli: Cli,
    words: readonly Word[],
  ) {
    this.editor = new IndexEditor(cli.repo);
    this.rest = [...words];
  }

  async run(): Promise<number> {
    const { cli, flags } = this;
    for (let word = this.rest.shift(); word !== undefined; word = this.rest.shift()) {
      if (word.kind === 'operand') this.updatePath(word.text);
      else if (word.kind === 'option') this.obey(word);
    }
    if (flags.stdin)
      for (const path of parsePathspecFile(await cli.stdin(), flags.null ?? false)) this.updatePath(path);
    if (flags.indexInfo) {
      const lines = decodeText(await cli.stdin()).split(flags.null ? '\0' : '\n');
      for (const line of lines.at(-1) === '' ? lines.slice(0, -1) : lines) this.enterLine(line);
    }
    this.editor.save();
    return this.exitCode;
  }

  private obey({ key, form, value = '' }: OptionWord): void {
    const { editor, flags } = this;
    flags[key] = form === 'default' ? undefined : form === 'set';
    if (key === 'chmod') this.chmod = value || undefined;
    if (form !== 'set') return;
    if ((key === 'stdin' || key === 'indexInfo') && this.rest.length > 0)
      throw usageError(
        'invalid-argument',
        `option '${key === 'stdin' ? key : 'index-info'}' must be the last argument`,
      );
    if (key === 'refresh' || key === 'reallyRefresh') this.refresh(key === 'reallyRefresh');
    else if (key === 'cacheinfo') this.enterGiven(value);
    else if (key === 'again') this.updateAgain();
    else if (key === 'clearResolveUndo') editor.forgetResolvedConflicts();
    else if (key === 'indexVersion') editor.setFormatVersion(Number(value));
    else if (key === 'unresolve')
      for (const path of this.takeOperands()) editor.unresolve(resolveUserPath(this.cli.repo, path));
  }

  /** Takes the next words of the line as operands. As in git, an option among them counts as a path too. */
  private takeOperands(count = Infinity): string[] {
    return this.rest.splice(0, count).flatMap((word) => {
      if (word.kind === 'dashes') return [];
      return word.kind === 'operand' ? word.text : `--${word.key}`;
    });
  }

  private updatePath(word: string): void {
    const path = resolveUserPath(this.cli.repo, word);
    if (word.endsWith('/')) this.cli.err(`Ignoring path ${path}/`);
    else this.update(path);
  }

  private update(path: string): void {
    const { editor, flags } = this;
    const { assumeUnchanged, skipWorktree } = flags;
    if (!editor.isValidPath(path)) return this.cli.err(`Ignoring path ${path}`);
    if (assumeUnchanged !== undefined) editor.mark(path, { assumeUnchanged });
    else if (skipWorktree !== undefined) editor.mark(path, { skipWorktree });
    else {
      if (flags.forceRemove) editor.remove(path);
      else editor.update(path, flags);
      this.report(flags.forceRemove ? 'remove' : 'add', path);
    }
    if (this.chmod === undefined) return;
    editor.setExecutable(path, this.chmod);
    this.report(`chmod ${this.chmod}`, path);
  }

  private updateAgain(): void {
    for (const path of this.editor.stagedPaths(this.takeOperands())) this.update(path);
  }

  private refresh(really: boolean): void {
    const { ignoreSubmodules, ignoreMissing, unmerged, quiet } = this.flags;
    const options = {
      really,
      ignoreSubmodules,
      ignoreMissing,
      ignoreUnmerged: unmerged,
      ignoreChanged: quiet,
    };
    for (const { path, needs } of this.editor.refresh(options)) {
      this.cli.out(`${path}: needs ${needs}`);
      this.exitCode = 1;
    }
  }

  /** `--cacheinfo` takes its three parts in one word, or in three. */
  private enterGiven(value: string): void {
    const joined = /^([0-7]+),([0-9a-f]{40}),(.*)$/is.exec(value)?.slice(1);
    const [mode = '', oid = '', path] = joined ?? [value, ...this.takeOperands(2)];
    if (path === undefined)
      throw usageError('invalid-argument', "option 'cacheinfo' expects <mode>,<sha1>,<path>");
    const conclusion = `git update-index: --cacheinfo cannot add ${path}`;
    const version = versionOf(mode, oid);
    if (version === undefined) throw fatal('invalid-argument', conclusion);
    this.editor.enter(path, version, 0, this.flags, conclusion);
    this.report('add', path);
  }

  private enterLine(line: string): void {
    const [, mode = '', oid = '', stage = '0', name] =
      /^([0-7]+) (?:\w+ )?([0-9a-f]{40})(?: ([0-3]))?\t(.*)$/is.exec(line) ?? [];
    const version = versionOf(mode, oid);
    if (name === undefined || version === undefined)
      throw fatal('invalid-argument', `malformed index info ${line}`);
    const path = this.flags.null ? name : unquotePath(name);
    if (path === undefined) throw fatal('invalid-argument', 'git update-index: bad quoting of path name');
    if (!this.editor.isValidPath(path, version.mode)) return this.cli.err(`Ignoring path ${path}`);
    if (Number(mode) === 0) return this.editor.remove(path);
    const conclusion = `git update-index: unable to update ${path}`;
    this.editor.enter(path, version, Number(stage) as Stage, { add: true, replace: true }, conclusion);
    this.report('add', path);
  }

  private report(action: string, path: string): void {
    if (this.flags.verbose) this.cli.out(`${action} '${path}'`);
  }
}

function versionOf(mode: string, oid: string): Version | undefined {
  if (!/^[0-7]+$/.test(mode) || !isOid(oid.toLowerCase())) return undefined;
  const bits = parseInt(mode, 8);
  // A mode that gives only permissions, such as 644, is that of a regular file.
  const known = canonicalMode(bits < 0o10000 ? bits | 0o100000 : bits);
  return { mode: known === Mode.tree ? Mode.gitlink : known, oid: oid.toLowerCase() };
}
