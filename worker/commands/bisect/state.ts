import { refusal, type GitError } from '../../primitives/errors.ts';
import { quoteForShell, splitWords } from '../../primitives/shell-words.ts';
import { joinLines, splitLines } from '../../primitives/text.ts';
import { subjectOf } from '../../repository/objects/commit.ts';
import type { Oid } from '../../repository/objects/oid.ts';
import { isValidRefName } from '../../repository/refs/names.ts';
import type { Repository } from '../../repository/repository.ts';
import { StateFiles } from '../combining/state-files.ts';

/** The words for the state before the change that is sought, and for the state after it. */
export interface BisectTerms {
  readonly good: string;
  readonly bad: string;
}

/** What a test has shown of a commit, whatever the terms are. */
export type BisectVerdict = 'good' | 'bad' | 'skip';

export interface BisectMarks {
  /** The last commit that was marked bad. */
  readonly bad: Oid | undefined;
  readonly good: readonly Oid[];
  readonly skipped: readonly Oid[];
}

export const USUAL_TERMS: BisectTerms = { good: 'good', bad: 'bad' };
const NEUTRAL_TERMS: BisectTerms = { good: 'old', bad: 'new' };
const SUBCOMMANDS = 'help start skip next reset visualize view replay log run terms'.split(' ');
const REFS = 'refs/bisect/';

/** `BISECT_START` goes last, so that a clean-up that is cut short can be repeated. */
const FILES = [
  'EXPECTED_REV',
  'ANCESTORS_OK',
  'LOG',
  'NAMES',
  'RUN',
  'TERMS',
  'FIRST_PARENT',
  'HEAD',
  'START',
];

/** A bisection as git keeps it: the `BISECT_*` files, and the refs below `refs/bisect/`. */
export class Bisection {
  readonly files: StateFiles;
  private heldLines: string[] | undefined;

  constructor(readonly repo: Repository) {
    this.files = new StateFiles(repo);
  }

  /** The branch or commit at which it began. Undefined if none is under way. */
  get origin(): string | undefined {
    return this.files.line('BISECT_START') || undefined;
  }

  /** Undefined until they are chosen, or the first commit is marked. */
  get chosenTerms(): BisectTerms | undefined {
    const [bad, good] = splitLines(this.files.read('BISECT_TERMS') ?? '');
    return bad && good ? { good, bad } : undefined;
  }

  get terms(): BisectTerms {
    return this.chosenTerms ?? USUAL_TERMS;
  }

  get marks(): BisectMarks {
    const { refs } = this.repo;
    const { good, bad } = this.terms;
    const marked = (word: string): Oid[] => refs.list(`${REFS}${word}-`).map(({ oid }) => oid);
    return { bad: refs.resolve(REFS + bad), good: marked(good), skipped: marked('skip') };
  }

  get checksOut(): boolean {
    return !this.files.has('BISECT_HEAD');
  }

  /** The ref that is at the commit to test. */
  get head(): string {
    return this.checksOut ? 'HEAD' : 'BISECT_HEAD';
  }

  get firstParent(): boolean {
    return this.files.has('BISECT_FIRST_PARENT');
  }

  /** Pathspecs, from the top of the work tree. */
  get paths(): string[] {
    const words = splitWords(this.files.read('BISECT_NAMES') ?? '') ?? [];
    return words[0] === '--' ? words.slice(1) : words;
  }

  requireStarted(): void {
    if (this.origin === undefined) throw notStarted();
  }

  setTerms({ good, bad }: BisectTerms): void {
    this.files.write('BISECT_TERMS', joinLines([bad, good]));
  }

  /** The verdict that a word stands for, and the terms that hold once it has been used. */
  interpret(word: string): { verdict: BisectVerdict; terms: BisectTerms | undefined } | undefined {
    const chosen = this.chosenTerms;
    if (word === 'skip') return { verdict: 'skip', terms: chosen };
    const terms = (chosen ? [chosen] : [USUAL_TERMS, NEUTRAL_TERMS]).find((it) => isTermOf(it, word));
    return terms && { verdict: word === terms.bad ? 'bad' : 'good', terms };
  }

  /** Sets a commit's ref, and describes it in the log. Gives the word for the verdict. */
  mark(verdict: BisectVerdict, commit: Oid): string {
    const word = verdict === 'skip' ? verdict : this.terms[verdict];
    this.repo.refs.update(verdict === 'bad' ? REFS + word : `${REFS}${word}-${commit}`, commit, '');
    this.logCommit(word, commit);
    return word;
  }

  log(line: string): void {
    if (this.heldLines) this.heldLines.push(line);
    else this.files.append('BISECT_LOG', `${line}\n`);
  }

  /** Adds all that `work` logs in one write, since each write copies the whole log. */
  logTogether(work: () => void): void {
    const lines: string[] = [];
    this.heldLines = lines;
    try {
      work();
    } finally {
      this.heldLines = undefined;
      if (lines.length > 0) this.log(lines.join('\n'));
    }
  }

  logCommit(label: string, commit: Oid): void {
    this.log(`# ${label}: [${commit}] ${subjectOf(this.repo.objects.readCommit(commit).message)}`);
  }

  clear(): void {
    this.repo.refs.delete(...this.repo.refs.names(REFS));
    this.files.remove(...FILES.map((name) => `BISECT_${name}`));
  }
}

function isTermOf(terms: BisectTerms, word: string): boolean {
  return word === terms.good || word === terms.bad;
}

export function isBuiltInTerm(word: string): boolean {
  return isTermOf(USUAL_TERMS, word) || isTermOf(NEUTRAL_TERMS, word);
}

export function checkTerms(terms: BisectTerms): void {
  const invalid = (message: string): GitError => refusal('invalid-name', message);
  if (terms.good === terms.bad) throw invalid('please use two different terms');
  for (const side of ['bad', 'good'] as const) {
    const term = terms[side];
    if (!isValidRefName(REFS + term)) throw invalid(`'${term}' is not a valid term`);
    if (SUBCOMMANDS.includes(term)) throw invalid(`can't use the builtin command '${term}' as a term`);
    if (isBuiltInTerm(term) && term !== USUAL_TERMS[side] && term !== NEUTRAL_TERMS[side])
      throw invalid(`can't change the meaning of the term '${term}'`);
  }
}

/** Words as the log and `BISECT_NAMES` hold them: each in quotes, behind a space. */
export function quotedWords(words: readonly string[]): string {
  return words.map((word) => ` ${quoteForShell(word)}`).join('');
}

function notStarted(): GitError {
  const message = 'You need to start by "git bisect start"';
  return refusal('no-operation-in-progress', message, { stderr: `${message}\n\n` });
}
