import { createHash } from 'node:crypto';
import * as fs from 'node:fs';
import { resolve } from 'node:path';
import { expect, test } from 'vitest';
import { splitWords } from '../../worker/primitives/shell-words.ts';
import type { Store } from '../../worker/storage/store.ts';
import { runEngine, storeFrom, storeToDisk } from './engine.ts';
import { besideGraph } from './graph-text.ts';
import { runGit, sh, temporaryDirectory, type NativeOptions, type Output } from './native.ts';
import { copyTree, disk, snapshot } from './snapshot.ts';

/** With `ORACLE_ON_DISK=1`, the comparisons test the bin's side of the engine. */
const ALL_ON_DISK = process.env.ORACLE_ON_DISK === '1';

/** Left to itself, git decides by the clock whether to write the index. */
const REFRESH = ['update-index', '-q', '--unmerged', '--refresh', '--force-write-index'];

/** The words after `git`, quoted as in a shell or as an array. One that starts with `$ ` is a shell script. */
export type Step = string | string[];

export interface Comparison extends NativeOptions {
  /** Where the steps run, from the repository. */
  cwd?: string;
  /** Streams that are in our own words here, and so not compared. */
  ownWords?: ('stdout' | 'stderr')[];
  /** Compares what stands beside the drawing of `--graph`, since the drawing is our own. */
  ownGraph?: boolean;
  /** Paths of the snapshot that are left out. */
  ignore?: RegExp;
  /** What the case needs that a store lacks. The engine then runs on the disk, as it does in the bin. */
  needs?: 'processes' | 'a disk';
  /** Says where the engine runs, for a case that is run in both places. The default is a store, as in a browser. */
  inStore?: boolean;
  /** Refreshes the index first, or that of a submodule. To some git commands, a fresh copy's files all look edited. */
  refresh?: boolean | string;
}

export interface Side {
  outputs: Output[];
  state: Record<string, string>;
}

/** Hints are in our own words, and so is the usage after an error in the line. */
function comparable(output: Output, ownWords: Comparison['ownWords'] = []): Output {
  const stderr = output.stderr.replace(/^hint:.*\n/gm, '');
  const trimmed = {
    ...output,
    stdout: output.exitCode === 129 ? output.stdout.replace(/^usage: [^]*/, '') : output.stdout,
    stderr: output.exitCode === 129 ? stderr.replace(/\n*^usage: [^]*/m, '').trimEnd() : stderr,
  };
  for (const stream of ownWords) trimmed[stream] = '';
  return trimmed;
}

/**
 * A state of affairs that a shell script builds with native git, once, in a new repository. Its siblings
 * (`../origin`) are part of it. Git and the engine each get a fresh copy, at the same path.
 */
export class Situation {
  private readonly statuses = new Map<string, string>();
  private built?: { root: string; template: string };

  constructor(
    private readonly script: string,
    private readonly parent?: Situation,
  ) {}

  /** This situation, and then some more set-up. */
  and(script: string) {
    return new Situation(script, this);
  }

  /** Lays out a fresh copy, and gives the repository's path. It lasts until the next use of the situation. */
  fresh(): string {
    const { root, template } = this.build();
    fs.rmSync(root, { recursive: true, force: true });
    copyTree(disk, disk, template, root);
    return `${root}/repo`;
  }

  /** Runs the steps with git and with the engine, and gives what each printed and left. */
  async compare(steps: Step[], options: Comparison = {}): Promise<{ git: Side; engine: Side }> {
    return { git: await this.play(steps, options, false), engine: await this.play(steps, options, true) };
  }

  /** Asserts that git and the engine print the same and leave the same. Gives the engine's last output. */
  async agrees(steps: string | Step[], options: Comparison = {}): Promise<Output> {
    const list = typeof steps === 'string' ? [steps] : steps;
    const { git, engine } = await this.compare(list, options);
    const view = ({ outputs, state }: Side) => ({
      outputs: outputs
        .map((it) => comparable(it, options.ownWords))
        .map((it) => (options.ownGraph ? { ...it, stdout: besideGraph(it.stdout) } : it)),
      state,
    });
    expect(view(engine), `git ${list.join(' ; ')}`).toEqual(view(git));
    return engine.outputs.at(-1) ?? expect.fail('no git line was run');
  }

  /** Declares one test for each line, or list of steps. */
  each(cases: (string | Step[])[], options: Comparison = {}) {
    for (const steps of cases) {
      test(typeof steps === 'string' ? steps : steps.join(' ; '), () => this.agrees(steps, options));
    }
  }

  /** Frees its files early, for runs of many situations. */
  discard() {
    if (this.built === undefined) return;
    fs.rmSync(this.built.template, { recursive: true });
    if (this.parent === undefined) fs.rmSync(this.built.root, { recursive: true, force: true });
    this.built = undefined;
  }

  private build() {
    if (this.built !== undefined) return this.built;
    const repo = this.parent?.fresh() ?? `${temporaryDirectory()}/repo`;
    const root = resolve(repo, '..');
    fs.mkdirSync(repo, { recursive: true });
    // A child's commits are dated after its parent's.
    sh(
      repo,
      this.parent ? `_t=${1700000000 + this.depth * 6000}\n${this.script}` : `git init -q\n${this.script}`,
    );
    const template = temporaryDirectory();
    copyTree(disk, disk, root, template);
    return (this.built = { root, template });
  }

  /** Starting git is what tests spend their time on, so the same files and index are asked about once. */
  private statusOf(repo: string, state: Side['state']) {
    const index = disk.readFile(`${repo}/.git/index`);
    const key = createHash('sha1')
      .update(JSON.stringify(state))
      .update(index ?? String(Math.random()))
      .digest('hex');
    if (!this.statuses.has(key)) {
      const { exitCode, stdout } = runGit(repo, ['--no-optional-locks', 'status', '--porcelain=2', '-uno']);
      this.statuses.set(key, `${exitCode}\n${stdout}`);
    }
    return this.statuses.get(key) ?? '';
  }

  private get depth(): number {
    return this.parent ? this.parent.depth + 1 : 0;
  }

  private async play(steps: Step[], options: Comparison, byEngine: boolean): Promise<Side> {
    const repo = this.fresh();
    const root = resolve(repo, '..');
    const cwd = resolve(repo, options.cwd ?? '.');
    const inStore = byEngine && (options.inStore ?? (options.needs === undefined && !ALL_ON_DISK));
    const refreshed = options.refresh === true ? '.' : options.refresh;
    if (refreshed) runGit(resolve(repo, refreshed), REFRESH);
    const outputs: Output[] = [];
    let store: Store | undefined;
    const leaveStore = async () => {
      if (store) await storeToDisk(store, root);
      store = undefined;
    };
    for (const step of steps) {
      if (typeof step === 'string' && step.startsWith('$ ')) {
        await leaveStore();
        outputs.push({ exitCode: 0, stdout: sh(cwd, step.slice(2), { env: options.env }), stderr: '' });
        continue;
      }
      const argv =
        typeof step === 'string' ? (splitWords(step) ?? expect.fail(`open quote in ${step}`)) : step;
      if (inStore) store ??= await storeFrom(root);
      outputs.push(byEngine ? await runEngine(cwd, argv, { ...options, store }) : runGit(cwd, argv, options));
    }
    await leaveStore();

    const state = snapshot(root);
    // Status leans on stamps, the cache tree and objects, which the files alone do not show to be right.
    if (fs.existsSync(repo)) {
      state['(git status)'] = this.statusOf(repo, state);
    }
    return {
      outputs,
      state: Object.fromEntries(Object.entries(state).filter(([path]) => !options.ignore?.test(path))),
    };
  }
}

export function situation(script = '') {
  return new Situation(script);
}

export { comparable };
