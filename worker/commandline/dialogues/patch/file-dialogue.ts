import type { PatchMode } from '../../../checkout/hunks/mode.ts';
import { splitHunk, type FilePatch, type PatchHunk } from '../../../checkout/hunks/patch.ts';
import type { PatchTargets } from '../../../checkout/hunks/plan.ts';
import { defined, GitError } from '../../../primitives/errors.ts';
import { counted } from '../../../primitives/text.ts';
import { editScratchText } from '../../../repository/programs/editor.ts';
import { commentLines } from '../../../repository/commits/message.ts';
import { posixRegex } from '../../../primitives/patterns/posix-regex.ts';
import type { Cli } from '../../cli.ts';
import { parseEditedHunk } from './edited-hunk.ts';
import type { PatchScreen } from './screen.ts';
import { editingGuide, helpLines, questionAbout, type Key } from './wording.ts';

export interface Session {
  readonly cli: Cli;
  readonly screen: PatchScreen;
  readonly mode: PatchMode;
  readonly targets: PatchTargets;
}

interface Candidate {
  readonly hunk: PatchHunk;
  /** Undefined while it is undecided. */
  chosen?: boolean;
}

const IMPOSSIBLE: Record<Key, string> = {
  k: 'No previous hunk',
  K: 'No previous hunk',
  j: 'No next hunk',
  J: 'No next hunk',
  g: 'No other hunks to goto',
  '/': 'No other hunks to search',
  s: 'Sorry, cannot split this hunk',
  e: 'Sorry, cannot edit this hunk',
};
const PAGE_LINES = 20;
const SUMMARY_WIDTH = 80;

/** The questions about one file. */
export class FileDialogue {
  private readonly candidates: Candidate[];
  private readonly screen: PatchScreen;
  /**
   * The moving keys that have been offered so far. As in git, each keeps working for the rest of the file, and
   * goes to the first hunk if it has nowhere else to go.
   */
  private readonly offeredMoves = new Set<string>();
  private at = 0;
  private inputEnded = false;

  constructor(
    private readonly session: Session,
    private readonly file: FilePatch,
  ) {
    this.screen = session.screen;
    this.candidates = file.hunks.map((hunk) => ({ hunk }));
  }

  /** Asks until every hunk is decided, or the input ends. */
  async run(): Promise<{ hunks: PatchHunk[]; quit: boolean }> {
    const { screen, candidates } = this;
    let quit = false;
    screen.showHeader(this.file);
    while (!quit && !this.inputEnded && candidates.some(isUndecided)) {
      if (candidates[this.at] === undefined) this.at = 0;
      for (const key of this.keys) if (/[jk]/i.test(key)) this.offeredMoves.add(key);
      const { hunk } = this.current;
      const keys = ['y', 'n', 'q', 'a', 'd', ...this.keys, '?'].join(',');
      screen.showHunk(this.file, hunk);
      const question = questionAbout(this.session.mode, hunk);
      const answer = await screen.ask(
        `(${this.at + 1}/${candidates.length}) ${question} [${keys}]? `,
        'prompt',
      );
      if (answer === undefined) break;
      if (answer !== '') await this.obey(answer.charAt(0), answer.slice(1));
      quit = /^q/i.test(answer);
    }
    return { hunks: candidates.filter(({ chosen }) => chosen).map(({ hunk }) => hunk), quit };
  }

  private get current(): Candidate {
    return defined(this.candidates[this.at]);
  }

  private get previousUndecided(): number {
    return this.candidates.findLastIndex((it, at) => at < this.at && isUndecided(it));
  }

  private get nextUndecided(): number {
    return this.candidates.findIndex((it, at) => at > this.at && isUndecided(it));
  }

  private get keys(): Key[] {
    const { hunk } = this.current;
    const { length } = this.candidates;
    const possible: Record<Key, boolean> = {
      k: this.previousUndecided >= 0,
      K: this.at > 0,
      j: this.nextUndecided >= 0,
      J: this.at + 1 < length,
      g: length > 1,
      '/': length > 1,
      s: splitHunk(hunk).length > 1,
      e: hunk.kind !== 'deletion' && hunk.lines.length > 0,
    };
    return (Object.keys(possible) as Key[]).filter((key) => possible[key]);
  }

  private async obey(key: string, rest: string): Promise<void> {
    const isPossible = this.keys.includes(key as Key) || this.offeredMoves.has(key);
    if (key in IMPOSSIBLE && !isPossible) return this.screen.error(IMPOSSIBLE[key as Key]);
    if (/[yn]/i.test(key)) this.decide(/y/i.test(key));
    else if (/[adq]/i.test(key)) this.decideRest(/a/i.test(key));
    else if (key === 'k') this.at = this.previousUndecided;
    else if (key === 'K') this.at--;
    else if (key === 'j') this.at = this.nextUndecided;
    else if (key === 'J') this.at++;
    else if (key === 'g') await this.goTo(rest.trim());
    else if (key === '/') await this.search(rest);
    else if (key === 's') this.split();
    else if (key === 'e') await this.edit();
    else for (const line of helpLines(this.session.mode, this.keys)) this.screen.say('help', line);
  }

  private decide(chosen: boolean): void {
    this.current.chosen = chosen;
    this.at = Math.max(this.nextUndecided, 0);
  }

  private decideRest(chosen: boolean): void {
    for (const candidate of this.candidates.slice(this.at)) candidate.chosen ??= chosen;
    this.at = 0;
  }

  private async goTo(given: string): Promise<void> {
    const { candidates, screen } = this;
    let listed = Math.max(this.at - PAGE_LINES / 2, candidates[0]?.hunk.kind === 'mode' ? 1 : 0);
    let answer: string | undefined = given;
    while (answer === '') {
      for (const candidate of candidates.slice(listed, listed + PAGE_LINES)) {
        listed++;
        this.session.cli.write(summaryOf(candidate, listed));
      }
      answer = await screen.ask(
        `go to which hunk${listed < candidates.length ? ' (<ret> to see more)' : ''}? `,
      );
    }
    const number = Number(answer);
    if (!/^[+-]?\d+$/.test(answer ?? '')) screen.error(`Invalid number: '${answer ?? ''}'`);
    else if (number < 1 || number > candidates.length)
      screen.error(`Sorry, only ${counted(candidates.length, 'hunk')} available.`);
    else this.at = number - 1;
  }

  private async search(given: string): Promise<void> {
    const { candidates, screen } = this;
    const source = given || (await screen.ask('search for regex? '));
    this.inputEnded = source === undefined;
    if (!source) return;
    const regex = posixRegex(source, { flags: 'm' });
    if (regex === undefined) return screen.error(`Malformed search regexp ${source}`);
    const found = candidates
      .map((_candidate, distance) => (this.at + distance) % candidates.length)
      .find((at) => regex.test(screen.textOf(this.file, defined(candidates[at]).hunk)));
    if (found === undefined) screen.error('No hunk matches the given pattern');
    else this.at = found;
  }

  private split(): void {
    const { hunk, chosen } = this.current;
    const parts = splitHunk(hunk);
    this.candidates.splice(this.at, 1, ...parts.map((part) => ({ hunk: part, chosen })));
    this.screen.say('header', `Split into ${parts.length} hunks.`);
  }

  private async edit(): Promise<void> {
    do {
      try {
        const hunk = await this.editOnce();
        if (hunk === undefined) return;
        this.candidates[this.at] = { hunk };
        return this.decide(true);
      } catch (error) {
        if (!(error instanceof GitError)) throw error;
        this.session.cli.report(error);
        if (error.paths.length > 0) this.session.cli.err("error: 'git apply --cached' failed");
      }
    } while (
      await this.screen.confirm('Your edited hunk does not apply. Edit again (saying "no" discards!) [y/n]? ')
    );
  }

  /**
   * Has a person edit the current hunk. It throws unless the result applies together with all the other hunks.
   */
  private async editOnce(): Promise<PatchHunk | undefined> {
    const { cli, screen, mode, targets } = this.session;
    const comment = (text: string): string => commentLines(text, screen.commentChar);
    const { hunk: original } = this.current;
    const text = await editScratchText(cli.repo, {
      purpose: 'hunk',
      path: `${cli.repo.gitDir}/addp-hunk-edit.diff`,
      text:
        comment('Edit this hunk. How is explained below it.\n') +
        screen.textOf(this.file, original) +
        comment(editingGuide(mode)),
    });
    const edited = parseEditedHunk(text, original, screen.commentChar);
    const hunks = this.candidates.map(({ hunk }) => (hunk === original ? (edited ?? hunk) : hunk));
    if (edited !== undefined) targets.patched(defined(mode.places.at(-1)), { ...this.file, hunks }, mode);
    return edited;
  }
}

function isUndecided({ chosen }: Candidate): boolean {
  return chosen === undefined;
}

/** A line of the list that `g` prints: the decision, the ranges, and the first line that changes. */
function summaryOf({ hunk, chosen }: Candidate, number: number): string {
  const decision = chosen ? '+' : '-';
  const mark = chosen === undefined ? ' ' : decision;
  const ranges = ` -${hunk.oldStart},${hunk.oldCount} +${hunk.newStart},${hunk.newCount} `.padEnd(20);
  const change = hunk.lines.find(({ kind }) => kind !== ' ');
  const line = `${mark}${String(number).padStart(2)}: ${ranges}${change ? change.kind + change.text : ''}`;
  return `${line.slice(0, SUMMARY_WIDTH).replace(/\n$/, '')}\n`;
}
