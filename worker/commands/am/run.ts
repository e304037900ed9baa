import { disguiseOf } from '../../diff/patch-file/parse.ts';
import type { PatchedFile } from '../../diff/patch-file/patched-file.ts';
import { localMoment, parseDate } from '../../primitives/dates/dates.ts';
import { fatal, GitError } from '../../primitives/errors.ts';
import { author, committer } from '../../repository/commits/identity.ts';
import { stripSpace } from '../../repository/commits/message.ts';
import { commitToHead, reencoded } from '../../repository/commits/new-commit.ts';
import { writeTree } from '../../repository/index/write-tree.ts';
import type { Signature } from '../../repository/objects/commit.ts';
import type { Oid } from '../../repository/objects/oid.ts';
import { runHook } from '../../repository/programs/programs.ts';
import type { Repository } from '../../repository/repository.ts';
import { applyFiles, readPatch } from '../apply.ts';
import { stagedPaths } from '../combining/check-out.ts';
import { readMail } from './mail.ts';
import { mergePatchedBase } from './merge.ts';
import type { AmListener, AmOutcome, AmResumeOptions, AmSettings, AmStop } from './options.ts';
import { signedOff } from './signoff.ts';
import type { AmState } from './state.ts';

/** The errors of one mail or patch. They stop the series, and the commits before them stay. */
const FAULTS_OF_A_MAIL = [
  'corrupt-patch',
  'patch-does-not-apply',
  'unsafe-path',
  'would-lose-work',
  'missing-identity',
  'invalid-argument',
];

/** Makes commits of the mails of a series, until one needs a person. */
export class AmRun {
  private readonly commits: Oid[] = [];
  private readonly settings: AmSettings;

  constructor(
    private readonly repo: Repository,
    private readonly state: AmState,
    private readonly options: AmResumeOptions,
    private readonly tell: AmListener,
  ) {
    this.settings = state.settings;
  }

  async run(): Promise<AmOutcome> {
    const { state, commits } = this;
    for (; state.position <= state.total; state.moveTo(state.position + 1)) {
      const stop = await this.stoppingAtFaults('bad-mail', () => this.takeMail());
      if (stop) return { commits, stop };
    }
    state.removeAll();
    return { commits, stop: undefined };
  }

  /** Commits what is staged for the mail that has stopped, and goes on. */
  async continue(allowEmpty: boolean): Promise<AmOutcome> {
    const { state, commits } = this;
    this.tell({ kind: 'applying', subject: firstLine(state.message) });
    let stop: AmStop | undefined;
    if (this.repo.readIndex().unmergedPaths().length > 0)
      stop = this.stop('unmerged', 'You still have unmerged paths in your index.');
    else if (changedPaths(this.repo).length === 0 && !(allowEmpty && state.read('patch') === ''))
      stop = this.stop('unchanged', "No changes - did you forget to use 'git add'?");
    stop ??= await this.commit();
    if (stop) return { commits, stop };
    state.moveTo(state.position + 1);
    return this.run();
  }

  private async takeMail(): Promise<AmStop | undefined> {
    const { repo, state, settings } = this;
    if (state.mail === undefined) return undefined;
    const mail = readMail(state.mail, settings);
    if (mail.hasQuotedCr && settings.quotedCr === 'warn') repo.invocation.warn('quoted CRLF detected');
    state.saveParts(mail);
    const message = stripSpace(`${mail.subject}\n\n${mail.body}`);
    state.saveCommit(
      mail,
      settings.signoff ? signedOff(repo.config, message, committer(repo), 'last') : message,
    );

    const { empty = 'stop' } = this.options;
    const isEmpty = mail.patch === '';
    if (isEmpty && empty === 'stop')
      return this.stop('empty', ['Patch is empty.', disguiseOf(state.mail)].filter(Boolean).join('\n'));
    if (isEmpty)
      this.tell({ kind: empty === 'drop' ? 'dropping' : 'committing-empty', subject: this.subject });
    if (isEmpty && empty === 'drop') return undefined;
    // A mail whose author or date is unusable must be found out before its patch is applied.
    this.author();
    if ((await runHook(repo, 'applypatch-msg', [state.shownPath('final-commit')])) !== 0)
      return this.stop('hook', 'The applypatch-msg hook has refused the message.');
    if (isEmpty) return this.commit();

    this.tell({ kind: 'applying', subject: this.subject });
    const stop = await this.stoppingAtFaults('does-not-apply', () => this.patch(mail.patch));
    if (stop) return stop;
    if (!settings.threeWay || changedPaths(repo).length > 0) return this.commit();
    this.tell({ kind: 'already-applied' });
    return undefined;
  }

  private async patch(text: string): Promise<AmStop | undefined> {
    const { repo, tell } = this;
    const { threeWay, ...fitting } = this.settings;
    // Wherever the command runs, a mail names its files from the top.
    const files = readPatch({ prefix: '' }, text, fitting);
    if (!threeWay) return this.applyDirectly(files, tell);
    try {
      return await this.applyDirectly(files, () => undefined);
    } catch (error) {
      if (!(error instanceof GitError && error.code === 'patch-does-not-apply')) throw error;
    }
    const merged = await mergePatchedBase(repo, this.state, files, fitting, this.subject, tell);
    return merged.clean ? undefined : this.stop('conflict', 'Failed to merge in the changes.');
  }

  private async applyDirectly(files: readonly PatchedFile[], tell: AmListener): Promise<AmStop | undefined> {
    const options = { ...this.settings, threeWay: false, target: 'both' } as const;
    const outcome = await applyFiles(this.repo, [files], options, (event) => tell({ kind: 'patch', event }));
    tell({ kind: 'patched', outcome });
    return outcome.clean ? undefined : this.stop('does-not-apply', 'Some hunks were rejected.');
  }

  private async commit(): Promise<AmStop | undefined> {
    const { repo, options } = this;
    if ((await runHook(repo, 'pre-applypatch')) !== 0)
      return this.stop('hook', 'The pre-applypatch hook has refused the change.');
    const index = repo.readIndex();
    const tree = writeTree(repo.objects, index);
    repo.writeIndex(index);
    const head = repo.refs.resolve('HEAD');
    if (head === undefined) this.tell({ kind: 'first-commit' });
    const who = this.author();
    const date = options.committerDateIsAuthorDate ? { time: who.time, zone: who.zone } : {};
    const commit = {
      tree,
      parents: head === undefined ? [] : [head],
      message: reencoded(repo, this.state.message, 'commit'),
      author: who,
      committer: { ...committer(repo), ...date },
      sign: options.sign,
    };
    const { oid } = await commitToHead(repo, commit, repo.invocation.env.GIT_REFLOG_ACTION ?? 'am');
    this.commits.push(oid);
    await runHook(repo, 'post-applypatch');
    return undefined;
  }

  private author(): Signature {
    const { repo } = this;
    const { name, email, date } = this.state.author;
    if (name === '')
      throw fatal('missing-identity', `empty ident name (for <${email}>) not allowed`, {
        hint:
          disguiseOf(this.state.mail ?? '') ??
          'The mail has no From header. For a diff that is no mail, use `git apply`.',
      });
    const moment =
      date === '' || this.options.ignoreDate
        ? localMoment(repo.invocation)
        : parseDate(repo.invocation, date);
    if (moment === undefined) throw fatal('invalid-argument', `invalid date format: ${date}`);
    return author(repo, { name: reencoded(repo, name, 'commit'), email, ...moment });
  }

  private async stoppingAtFaults(
    reason: AmStop['reason'],
    step: () => Promise<AmStop | undefined>,
  ): Promise<AmStop | undefined> {
    try {
      return await step();
    } catch (error) {
      if (!(error instanceof GitError && FAULTS_OF_A_MAIL.includes(error.code))) throw error;
      this.tell({ kind: 'failed', error });
      return this.stop(reason, [error.message, error.hint].filter(Boolean).join('\n'));
    }
  }

  private get subject(): string {
    return firstLine(this.state.read('final-commit') ?? '');
  }

  private stop(reason: AmStop['reason'], message: string): AmStop {
    const { position: number, total } = this.state;
    return {
      reason,
      number,
      total,
      subject: this.subject,
      message,
      conflicts: this.repo.readIndex().unmergedPaths(),
    };
  }
}

/** The paths at which the index differs from HEAD. */
export function changedPaths(repo: Repository): string[] {
  const index = repo.readIndex();
  const paths = stagedPaths(repo, index, repo.objects.treeOf(repo.refs.resolve('HEAD')));
  return paths.filter((path) => !index.get(path)?.intentToAdd);
}

function firstLine(message: string): string {
  return message.replace(/\n.*/s, '');
}
