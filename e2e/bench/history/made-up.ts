import * as fs from 'node:fs';
import { Random } from '../../random/random.ts';
import { fastImport, git, recipeOf, SERVED } from '../repositories.ts';

const FILES = 600;
const USUAL_LINES = 60;
/** The first file is this long, and is the one to blame. */
const LONG_LINES = 2000;
const OPEN_TOPICS = 8;

/** A branch that is yet to be merged. No other branch edits its files meanwhile, so no merge has a conflict. */
interface Topic {
  tip: number;
  /** Its files' lines for fast-import, by the files' numbers. */
  readonly changes: Map<number, string>;
  /** How many of main's changes it has. */
  caughtUp: number;
}

/** Makes a history of pull requests, unless an earlier run has. Gives its path. */
export async function madeUpHistory(commits: number) {
  const directory = `${SERVED}/made-up-${commits}-${recipeOf(import.meta.filename)}.git`;
  if (fs.existsSync(directory)) return directory;
  const draft = fs.mkdtempSync(`${SERVED}/draft-`);
  git(draft, 'init', '-q', '--bare');
  await fastImport(draft, new Story().tell(commits));
  git(draft, 'repack', '-adfq');
  fs.renameSync(draft, directory);
  return directory;
}

/** Several topics are open at once. Each gets a few commits, at times takes in main, and is then merged. */
class Story {
  private readonly random = new Random(1);
  private readonly texts: string[][] = [];
  private readonly topics: Topic[] = [];
  private readonly mainChanges: string[] = [];
  private main = 0;
  private marks = 0;
  private commits = 0;

  *tell(commits: number): Generator<string> {
    const first: string[] = [];
    for (let file = 0; file < FILES; file++) {
      this.texts.push(Array.from({ length: file === 0 ? LONG_LINES : USUAL_LINES }, () => this.line()));
      first.push(yield* this.blob(file));
    }
    this.main = yield* this.commit('main', [], first);
    while (this.commits < commits) {
      const topic = this.topics[this.below(OPEN_TOPICS)] ?? this.openTopic();
      const isBehind = topic.caughtUp < this.mainChanges.length;
      const hasWork = topic.changes.size > 0;
      if (hasWork && this.random.chance(0.3)) yield* this.merge(topic);
      else if (hasWork && isBehind && this.random.chance(0.08)) yield* this.catchUp(topic);
      else yield* this.edit(topic);
    }
  }

  private openTopic(): Topic {
    const topic = { tip: this.main, changes: new Map(), caughtUp: this.mainChanges.length };
    this.topics.push(topic);
    return topic;
  }

  private *edit(topic: Topic) {
    // A few files get most of the edits.
    const file = Math.floor(this.random.next() ** 2 * FILES);
    const isTaken = this.topics.some((other) => other !== topic && other.changes.has(file));
    const isStale = this.mainChanges
      .slice(topic.caughtUp)
      .some((line) => line.endsWith(` ${pathOf(file)}\n`));
    if (isTaken || isStale) return;
    const text = this.texts[file] ?? [];
    text.splice(this.below(text.length - 2), 2, this.line(), this.line());
    const change = yield* this.blob(file);
    topic.changes.set(file, change);
    topic.tip = yield* this.commit('topic', [topic.tip], [change]);
  }

  private *catchUp(topic: Topic) {
    topic.tip = yield* this.commit('topic', [topic.tip, this.main], this.mainChanges.slice(topic.caughtUp));
    topic.caughtUp = this.mainChanges.length;
  }

  private *merge(topic: Topic) {
    const changes = [...topic.changes.values()];
    this.main = yield* this.commit('main', [this.main, topic.tip], changes);
    this.mainChanges.push(...changes);
    this.topics.splice(this.topics.indexOf(topic), 1);
  }

  /** Gives the line that puts the blob into a commit. */
  private *blob(file: number): Generator<string, string> {
    yield `blob\nmark :${++this.marks}\ndata <<END\n${this.texts[file]?.join('')}END\n`;
    return `M 644 :${this.marks} ${pathOf(file)}\n`;
  }

  /** Gives the commit's mark. */
  private *commit(branch: string, parents: number[], changes: string[]): Generator<string, number> {
    const time = 1.3e9 + ++this.commits * 3600;
    yield `commit refs/heads/${branch}\nmark :${++this.marks}\ncommitter Bench <bench@example.com> ${time} +0000\n`;
    yield `data <<END\nChange ${this.commits}\n\n${this.line()}END\n`;
    yield parents.map((mark, at) => `${at === 0 ? 'from' : 'merge'} :${mark}\n`).join('');
    yield `${changes.join('')}\n`;
    return this.marks;
  }

  private line() {
    return `export const value${this.below(1e6)} = compute(${this.below(1e6)});\n`;
  }

  private below(limit: number) {
    return Math.floor(this.random.next() * limit);
  }
}

function pathOf(file: number) {
  return `src/part${file % 12}/unit${Math.floor(file / 12) % 3}/file${file}.ts`;
}
