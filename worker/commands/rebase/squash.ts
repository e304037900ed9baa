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

  /** The one message that stands, if no person need choose. */
  get settledMessage(): string | undefined {
    return this.state.read('message-fixup');
  }

  /** `sign` is for a message that replaces the earlier ones. */
  add(item: Todo, commit: Commit, head: Commit, sign: (message: string) => string): void {
    const { state, length } = this;
    const replaces = item.flag !== undefined && !this.hasSquash;
    const isKept = item.verb === 'squash' || item.flag !== undefined;
    const earlier = length > 0 ? this.message.replace(/^.*\n/, '') : this.section(1, true, messageOf(head));
    const body = messageOf(commit);
    const isMarker =
      body.startsWith('amend!') ||
      ((item.verb === 'squash' || this.hasSquash) && /^(squash|fixup)!/.test(body));
    const [subject = '', rest = ''] = isMarker
      ? [/^[^]*?\n(?=\s*\n|$)/.exec(body)?.[0], bodyOf(body)]
      : ['', body];
    const own =
      this.commented(subject) + (replaces ? sign(body.slice(subject.length)) : body.slice(subject.length));

    const wasSettled = state.has('message-fixup') || !state.has('message-squash');
    if (replaces && item.flag === '-C' && wasSettled) state.write('message-fixup', sign(rest));
    else if (isKept) state.remove('message-fixup');
    else if (length === 0) state.write('message-fixup', messageOf(head));
    const heading = this.commented(`This is a combination of ${length + 2} commits.`);
    const latest = this.section(length + 2, isKept, isKept ? own : body);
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
