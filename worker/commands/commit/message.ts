import { followedBy, GitError, refusal } from '../../primitives/errors.ts';
import type { Signature } from '../../repository/objects/commit.ts';
import { formatDate } from '../../primitives/dates/format.ts';
import { editText } from '../../repository/programs/editor.ts';
import { committer } from '../../repository/commits/identity.ts';
import {
  aboveScissors,
  cleanMessage,
  cleanupMode,
  commentCharOf,
  commentLines,
  isEmptyMessage,
  scissorsComment,
  stripSpace,
  bodyOf,
  type Cleanup,
} from '../../repository/commits/message.ts';
import { appendSignoff } from '../../repository/commits/trailers.ts';
import { addTrailers } from '../../repository/commits/trailers-add.ts';
import type { Repository } from '../../repository/repository.ts';
import { readText, writeText } from '../../storage/files.ts';
import type { CommitOptions } from './options.ts';
import type { Hooks } from './hooks.ts';
import { findMessageSource, type MessageSource } from './message-source.ts';
import type { Situation } from './situation.ts';

/** A commit's message on its way through `COMMIT_EDITMSG`, the hooks and the editor. */
export class Draft {
  readonly isEdited: boolean;
  private readonly cleanup: Cleanup;
  private readonly path: string;
  private source: MessageSource = { text: '', origin: [] };
  private commentChar = '#';

  constructor(
    private readonly repo: Repository,
    private readonly situation: Situation,
    private readonly options: CommitOptions,
  ) {
    const isGiven =
      options.message !== undefined || options.reuse !== undefined || options.autosquash?.action === 'fixup';
    this.isEdited = options.edit ?? !isGiven;
    this.cleanup = cleanupMode(options.cleanup ?? repo.config.text('commit.cleanup'), this.isEdited);
    this.path = `${repo.gitDir}/COMMIT_EDITMSG`;
  }

  /**
   * Writes the first version of the message. If it is going to be edited and `describe` is given, instructions
   * are added below it, and then the comments that `describe` gives.
   */
  async start(author: Signature, describe?: (commentChar: string) => Promise<string>): Promise<void> {
    const { repo, options } = this;
    this.source = findMessageSource(repo, this.situation, options);
    let { text } = this.source;
    if (this.cleanup !== 'verbatim' && !this.isFromTemplate) text = stripSpace(text);
    if (options.signoff) text = appendSignoff(repo.config, text, committer(repo));
    this.commentChar = commentCharOf(repo.config, text);
    if (this.isEdited && describe)
      text += this.instructions(author, text) + (await describe(this.commentChar));
    if (options.trailers?.length) text = addTrailers(repo, text, options.trailers);
    writeText(repo.volume, this.path, text);
  }

  /** Gives the message as it is to be stored. `cutsAtScissors` is for a text that ends in a patch. */
  async finish(hooks: Hooks, cutsAtScissors: boolean): Promise<string> {
    const { repo, options, cleanup, commentChar } = this;
    const shownPath = repo.displayPath(this.path);
    await hooks.check('prepare-commit-msg', [shownPath, ...this.source.origin]);
    if (this.isEdited) await this.edit(hooks);
    if (options.verify ?? true) await hooks.check('commit-msg', [shownPath]);

    const text = this.read();
    const message = cleanMessage(
      cutsAtScissors ? aboveScissors(text, commentChar) : text,
      cleanup,
      commentChar,
    );
    if (!options.allowEmptyMessage) this.checkSaysSomething(message);
    return message;
  }

  private get isFromTemplate(): boolean {
    return this.source.origin[0] === 'template';
  }

  private read(): string {
    return readText(this.repo.volume, this.path) ?? '';
  }

  private async edit(hooks: Hooks): Promise<void> {
    try {
      const request = { purpose: 'commit-message', path: this.path, text: this.read() } as const;
      await editText(this.repo, request, { env: hooks.editorEnvironment() });
    } catch (error) {
      if (!(error instanceof GitError) || error.exitCode !== 1) throw error;
      throw followedBy(error, ['Please supply the message using either -m or -F option.']);
    }
  }

  private checkSaysSomething(message: string): void {
    const { cleanup } = this;
    const abort = (reason: string): GitError => refusal('empty-message', reason, { stderr: `${reason}\n` });
    if (isEmptyMessage(message, cleanup)) throw abort('Aborting commit due to empty commit message.');
    if (this.isFromTemplate && cleanup !== 'verbatim') {
      const template = stripSpace(this.source.text, cleanup === 'strip' ? this.commentChar : undefined);
      if (message.startsWith(template) && isEmptyMessage(message.slice(template.length), cleanup))
        throw abort('Aborting commit; you did not edit the message.');
    }
    const action = this.options.autosquash?.action;
    const replacesMessage = (action === 'amend' || action === 'reword') && message.startsWith('amend! ');
    if (replacesMessage && isEmptyMessage(bodyOf(message), cleanup))
      throw abort('Aborting commit due to empty commit message body.');
  }

  private instructions(author: Signature, text: string): string {
    const { repo, cleanup, commentChar } = this;
    const { kind, authorSource } = this.situation;
    const comment = (lines: string): string => commentLines(lines, commentChar);
    const scissors =
      cleanup === 'scissors' && aboveScissors(text, commentChar) === text ? scissorsComment(commentChar) : '';
    const concluded = kind === 'merge' ? 'merge' : 'cherry-pick';
    const warning = `\nThis commit concludes a ${concluded}. For an ordinary commit, leave the\nmessage empty, run \`git ${concluded} --quit\`, and commit again.`;

    const me = committer(repo);
    const facts: string[] = [];
    if (author.name !== me.name || author.email !== me.email)
      facts.push(`Author:    ${author.name} <${author.email}>`);
    if (authorSource || this.options.date !== undefined)
      facts.push(`Date:      ${formatDate(repo.invocation, author)}`);
    // During a merge or a pick, the scissors stand above the warning, and are not repeated.
    const ownScissors = kind === 'plain' ? scissors : '';
    return [
      kind === 'plain' ? '' : `${scissors}${comment(warning)}\n`,
      '\n',
      cleanup === 'scissors' ? ownScissors : comment(this.prompt()),
      comment(facts.length > 0 ? `\n${facts.join('\n')}\n\n` : '\n'),
    ].join('');
  }

  private prompt(): string {
    const fate = this.cleanup === 'strip' ? 'are left out' : 'stay in the message, unless you delete them';
    const wayOut = this.options.allowEmptyMessage ? '' : '\nTo call the commit off, leave the message empty.';
    return `Say above what this commit changes, and why.\nLines that start with '${this.commentChar}' ${fate}.${wayOut}`;
  }
}
