import type { StatusChange, StatusOutcome } from '../../../commands/status.ts';
import { counted } from '../../../primitives/text.ts';
import type { Cli } from '../../cli.ts';
import { RESET } from '../../output/color.ts';
import { inColumns } from '../../output/columns.ts';
import { trackingLines } from '../../output/tracking.ts';
import type { StatusStyle } from './options.ts';
import { Page } from './page.ts';
import { Palette } from './palette.ts';
import { writePatches, writeSubmoduleSummaries } from './patches.ts';
import { describeOperations, headline, isConcluding } from './progress.ts';
import { showPath, stashCount } from './short.ts';

const CHANGE_LABELS = {
  added: 'new file',
  modified: 'modified',
  deleted: 'deleted',
  renamed: 'renamed',
  copied: 'copied',
  'type-changed': 'typechange',
};
const CHANGE_WIDTH = 'typechange: '.length;
const CONFLICT_WIDTH = 'deleted by them: '.length;

/** The status in sections, as people read it. */
export async function longStatus(cli: Cli, status: StatusOutcome, style: StatusStyle): Promise<string> {
  return new LongStatus(cli, status, style).write();
}

class LongStatus {
  private readonly page: Page;
  private readonly staged: readonly StatusChange[];
  private readonly unstaged: readonly StatusChange[];
  private readonly isCommittable: boolean;

  constructor(
    private readonly cli: Cli,
    private readonly status: StatusOutcome,
    private readonly style: StatusStyle,
  ) {
    this.page = new Page(style, new Palette(cli, style.color));
    this.staged = status.changes.filter((change) => change.staged);
    this.unstaged = status.changes.filter((change) => change.unstaged);
    this.isCommittable = isCommittable(status);
  }

  async write(): Promise<string> {
    const { cli, page, status, style } = this;
    this.writeBranch();
    describeOperations(cli.repo, page, status);
    if (status.commit === undefined) page.say(`\n${style.commit ? 'Initial commit' : 'No commits yet'}\n\n`);
    this.writeStaged();
    this.writeConflicts();
    this.writeUnstaged();
    writeSubmoduleSummaries(cli, page, status);
    this.writeOthers('Untracked files', 'add', status.untracked);
    this.writeOthers('Ignored files', 'add -f', status.ignored);
    if (style.untracked === 'no' && this.isCommittable)
      page.say(`Untracked files not listed${style.hints ? ' (use -u option to show untracked files)' : ''}`);
    if (style.verbose > 0) await writePatches(cli, page, status, this.isCommittable);
    if (!this.isCommittable) this.writeVerdict();
    const stashed = style.showStash ? stashCount(cli) : 0;
    if (stashed > 0) page.say(`Your stash currently has ${counted(stashed, 'entry', 'entries')}`);
    return page.text;
  }

  private writeBranch(): void {
    const { page, style } = this;
    const { branch, commit, tracking } = this.status;
    const [words, name] =
      branch === undefined ? headline(this.cli.repo, this.status) : ['On branch ', branch];
    page.sayParts('', [branch === undefined ? 'nobranch' : 'header', words], ['branch', name]);
    if (tracking === undefined || commit === undefined) return;
    // Git gives these hints even in the editor.
    const hints = this.cli.advises('statusHints');
    if (style.aheadBehind || tracking.ahead + tracking.behind === 0) {
      page.say(trackingLines(tracking, hints).join('\n'));
    } else {
      page.say(`Your branch and '${tracking.upstream}' refer to different commits.`);
      if (hints) page.say('  (use "git status --ahead-behind" for details)');
    }
    if (style.commentChar === undefined) page.sayPlainly('\n');
    else page.say('');
  }

  private writeStaged(): void {
    if (this.staged.length === 0) return;
    this.page.say('Changes to be committed:');
    this.hintAtUnstaging();
    for (const change of this.staged) this.writeChange(change, 'staged');
    this.page.say('');
  }

  private hintAtUnstaging(): void {
    if (isConcluding(this.cli.repo)) return;
    const source = this.style.commit?.amend ? ' --source=HEAD^1' : '';
    const command = this.status.commit === undefined ? 'rm --cached' : `restore${source} --staged`;
    this.page.hint(`use "git ${command} <file>..." to unstage`);
  }

  private writeConflicts(): void {
    const { page } = this;
    const { conflicts } = this.status;
    if (conflicts.length === 0) return;
    page.say('Unmerged paths:');
    this.hintAtUnstaging();
    const deletions = conflicts.filter(({ kind }) => kind.includes('deleted'));
    const onlyRemovals = conflicts.every(({ kind }) => kind === 'both-deleted');
    const withDeletions = onlyRemovals ? 'rm <file>..."' : 'add/rm <file>..." as appropriate';
    const how = deletions.length === 0 ? 'add <file>..."' : withDeletions;
    page.hint(`use "git ${how} to mark resolution`);
    for (const { path, kind } of conflicts)
      page.sayParts('\t', [
        'unmerged',
        `${kind.replaceAll('-', ' ')}:`.padEnd(CONFLICT_WIDTH) + this.show(path),
      ]);
    page.say('');
  }

  private writeUnstaged(): void {
    const { page, unstaged } = this;
    if (unstaged.length === 0) return;
    page.say('Changes not staged for commit:');
    const verbs = unstaged.some((change) => change.unstaged === 'deleted') ? 'add/rm' : 'add';
    page.hint(`use "git ${verbs} <file>..." to update what will be committed`);
    page.hint('use "git restore <file>..." to discard changes in working directory');
    if (unstaged.some(({ submodule }) => submodule?.modified || submodule?.untracked))
      page.hint('commit or discard the untracked or modified content in submodules');
    for (const change of unstaged) this.writeChange(change, 'unstaged');
    page.say('');
  }

  private writeChange(change: StatusChange, side: 'staged' | 'unstaged'): void {
    const { path, from, submodule } = change;
    const kind = change[side] ?? 'modified';
    const moved = from !== undefined && (kind === 'renamed' || kind === 'copied');
    const text =
      `${CHANGE_LABELS[kind]}:`.padEnd(CHANGE_WIDTH) +
      (moved ? `${this.show(from)} -> ` : '') +
      this.show(path);
    if (side === 'staged') return this.page.sayParts('\t', ['added', text]);
    if (submodule === undefined) return this.page.sayParts('\t', ['changed', text]);
    const notes = [
      submodule.newCommits && 'new commits',
      submodule.modified && 'modified content',
      submodule.untracked && 'untracked content',
    ];
    this.page.sayParts('\t', ['changed', text], ['header', ` (${notes.filter(Boolean).join(', ')})`]);
  }

  private writeOthers(title: string, command: string, paths: readonly string[]): void {
    const { page, style } = this;
    if (paths.length === 0) return;
    page.say(`${title}:`);
    page.hint(`use "git ${command} <file>..." to include in what will be committed`);
    const shown = paths.map((path) => this.show(path));
    if (style.columns === undefined) {
      for (const path of shown) page.sayParts('\t', ['untracked', path]);
    } else {
      const indent = `${page.palette.sequence('header')}${style.commentChar ?? ''}\t${page.palette.sequence('untracked')}`;
      for (const line of inColumns(shown, style.columns, 1, indent))
        page.text += `${line}${style.color ? RESET : ''}\n`;
    }
    page.say('');
  }

  private writeVerdict(): void {
    const { page, status, style } = this;
    const conclude = (verdict: string, hint: string): void => {
      page.text += `${verdict}${style.hints ? ` (${hint})` : ''}\n`;
    };
    if (style.commit?.amend) page.say('No changes');
    else if (style.commit?.inEditor) return;
    else if (this.unstaged.length + status.conflicts.length > 0)
      conclude('no changes added to commit', 'use "git add" and/or "git commit -a"');
    else if (status.untracked.length > 0)
      conclude('nothing added to commit but untracked files present', 'use "git add" to track');
    else if (status.commit === undefined)
      conclude('nothing to commit', 'create/copy files and use "git add" to track');
    else if (style.untracked === 'no') conclude('nothing to commit', 'use -u to show untracked files');
    else page.text += 'nothing to commit, working tree clean\n';
  }

  private show(path: string): string {
    return showPath(this.cli, path, this.style);
  }
}

/** Whether a commit would record something: a staged change, or a merge that has no conflict left. */
export function isCommittable({ changes, conflicts, operations }: StatusOutcome): boolean {
  return changes.some((change) => change.staged) || (operations.includes('merge') && conflicts.length === 0);
}
