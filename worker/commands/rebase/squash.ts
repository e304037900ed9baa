import { joinLines, splitLines } from '../../primitives/text.ts';
import type { Commit } from '../../repository/objects/commit.ts';
import { bodyOf, commentCharOf, commentLines } from '../../repository/commits/message.ts';
import type { Repository } from '../../repository/repository.ts';
import { messageOf } from '../combining/pick.ts';
import type { RebaseState } from './state.ts';
import type { Todo } from './todo.ts';

/** The `squash` and `fixup` lines that have gone into the commit at HEAD, and the message that they add up to. */
export class SquashChain {
  private readonly commentChar: string;

  constructor(
    repo: Repository,
    private readonly state: RebaseState,
  ) {
    this.commentChar = commentCharOf(repo.config);
  }

  get length(): number {
    return this.links.length;
  }

  get hasSquash(): boolean {
    return this.links.some((link) => link.startsWith('squash'));
  }

  /** All the messages, with a comment before each. */
  get message(): string {
    return this.state.read('message-squash') ?? '';
  }

  /** The message that the commit ends up with. Undefined if a person has to edit the combined one. */
  get settledMessage(): string | undefined {
    return this.state.read('message-fixup');
  }

  /** Adds a line to the chain. `sign` adds the sign-off to a message that replaces the earlier ones. */
  add(item: Todo, commit: Commit, head: Commit, sign: (message: string) => string): void {
    const { state, length } = this;
    const message = messageOf(commit);
    // A plain `fixup` loses its message. With `-C` or `-c` it replaces the earlier ones, unless one is a `squash`.
    const isKept = item.verb === 'squash' || item.flag !== undefined;
    const replaces = item.flag !== undefined && !this.hasSquash;
    const marker = this.markerSubjectOf(item, message);

    const wasSettled = state.has('message-fixup') || !state.has('message-squash');
    if (replaces && item.flag === '-C' && wasSettled)
      state.write('message-fixup', sign(marker === undefined ? message : bodyOf(message)));
    else if (isKept) state.remove('message-fixup');
    else if (length === 0) state.write('message-fixup', messageOf(head));

    // The messages are numbered from HEAD's, which is not a link of the chain, to this one.
    const number = length + 2;
    const heading = this.commented(`This is a combination of ${number} commits.`);
    const earlier = length > 0 ? this.message.replace(/^.*\n/, '') : this.section(1, true, messageOf(head));
    const belowMarker = message.slice(marker?.length);
    const keptText = this.commented(marker ?? '') + (replaces ? sign(belowMarker) : belowMarker);
    const latest = this.section(number, isKept, isKept ? keptText : message);
    state.write('message-squash', `${heading}${replaces ? this.skipping(earlier) : earlier}\n${latest}`);
    state.write('current-fixups', [...this.links, `${item.verb} ${commit.oid}`].join('\n'));
  }

  /** Takes back the last line, which has been skipped. */
  dropLast(head: Commit): void {
    this.state.write('current-fixups', this.links.slice(0, -1).join('\n'));
    this.state.write('message-squash', messageOf(head));
  }

  clear(): void {
    this.state.remove('message-fixup', 'message-squash', 'current-fixups');
  }

  /** A message's first paragraph, if it is only an instruction such as `amend! …`, which becomes a comment. */
  private markerSubjectOf(item: Todo, message: string): string | undefined {
    const isSquashing = item.verb === 'squash' || this.hasSquash;
    const isMarker = message.startsWith('amend!') || (isSquashing && /^(squash|fixup)!/.test(message));
    if (!isMarker) return undefined;
    return /^[^]*?\n(?=\s*\n|$)/.exec(message)?.[0] ?? '';
  }

  /** A line for each `squash` or `fixup` so far: its verb and its commit's id. */
  private get links(): string[] {
    return this.state.lines('current-fixups');
  }

  private commented(text: string): string {
    return commentLines(text, this.commentChar);
  }

  private heading(number: number, isKept: boolean): string {
    const which = number === 1 ? '1st commit message' : `commit message #${number}`;
    return this.commented(isKept ? `This is the ${which}:` : `The ${which} will be skipped:`);
  }

  private section(number: number, isKept: boolean, message: string): string {
    return `${this.heading(number, isKept)}\n${isKept ? message : this.commented(message)}`;
  }

  /** Turns the messages so far into comments. */
  private skipping(sections: string): string {
    const lines = splitLines(sections);
    const numberOf = (line = ''): number | undefined => {
      const [heading, number = '1'] =
        /^. (?:This is the|The) (?:1st )?commit message(?: #(\d+))?(?: will be skipped)?:$/.exec(line) ?? [];
      return heading === undefined ? undefined : Number(number);
    };
    const skipped = lines.map((line, at) => {
      const number = numberOf(line);
      if (number !== undefined) return this.heading(number, false);
      const isGap = line === '' && (numberOf(lines[at - 1]) ?? numberOf(lines[at + 1])) !== undefined;
      return isGap || line.startsWith(this.commentChar) ? joinLines([line]) : this.commented(`${line}\n`);
    });
    return skipped.join('');
  }
}
