// How many bytes cross the wire, beside native git. Bytes do not depend on the machine, so a test runs this too.
import { execFile } from 'node:child_process';
import * as fs from 'node:fs';
import { promisify } from 'node:util';
import { GitServer } from '../git-server.ts';
import { ENV, sh, temporaryDirectory } from '../oracle/native.ts';
import { Random } from '../random/random.ts';
import { figure, note, printSection, target } from './report.ts';

export interface Sizes {
  commits: number;
  localCommits: number;
  refs: number;
  largeFileBytes: number;
}

export const FULL_SIZES: Sizes = {
  commits: 8000,
  localCommits: 5000,
  refs: 20_000,
  largeFileBytes: 5_000_000,
};
const FILES = 200;
const FILE_LINES = 60;
const SLACK_BYTES = 4096;

/** Runs lines that must succeed, in a place of its own that starts empty, and gives what they print. */
export interface Client {
  run(cwd: string, argv: string[]): Promise<string>;
  close(): Promise<unknown>;
}

export interface Transfer {
  name: string;
  /** The client starts as a clone of one served repository, whose `origin` then becomes another. */
  from?: string;
  cloneOptions?: string[];
  origin: string;
  /** `URL` stands for the address of `origin`. */
  line: string;
}

export function transfers(sizes: Sizes): Transfer[] {
  const large = `${figure(sizes.largeFileBytes / 1e6)} MB file`;
  const refs = `${figure(sizes.refs)} refs`;
  const shallow = ['--depth=1'];
  return [
    {
      name: `push one changed line of a ${large}`,
      from: 'large',
      origin: 'large~1',
      line: 'push origin main',
    },
    { name: 'fetch that commit', from: 'large~1', origin: 'large', line: 'fetch' },
    {
      name: '`fetch --depth 1`, shallow and 10 behind',
      from: 'main~10',
      cloneOptions: shallow,
      origin: 'main',
      line: 'fetch --depth 1',
    },
    {
      name: '`fetch --deepen 10`',
      from: 'main',
      cloneOptions: shallow,
      origin: 'main',
      line: 'fetch --deepen 10',
    },
    { name: `fetch 1 commit into ${figure(sizes.commits)}`, from: 'main~1', origin: 'main', line: 'fetch' },
    { name: 'fetch 10 commits', from: 'main~10', origin: 'main', line: 'fetch' },
    { name: 'fetch 100 commits', from: 'main~100', origin: 'main', line: 'fetch' },
    {
      name: `fetch 10 by URL, under ${figure(sizes.localCommits)} local commits`,
      from: 'local',
      origin: 'main',
      line: 'fetch URL main',
    },
    {
      name: 'push a new branch of 10 commits',
      from: 'main',
      origin: 'main~10',
      line: 'push origin main:topic',
    },
    { name: `clone with ${refs}`, origin: 'main~1+refs', line: 'clone URL app' },
    { name: `fetch 1 commit with ${refs}`, from: 'main~1+refs', origin: 'main+refs', line: 'fetch' },
  ];
}

/** A push has no version 2. */
export function versionsOf({ line }: Transfer) {
  return line.startsWith('push') ? [0] : [2, 0];
}

export function allowance(gitBytes: number) {
  return 2 * gitBytes + SLACK_BYTES;
}

/** `main` has commits that each change a line. `local` leaves it ten from its end, and `large` stands apart. */
function* importStream({ commits, localCommits, largeFileBytes }: Sizes) {
  const random = new Random(1);
  const words = Array.from({ length: 5000 }, () =>
    random.next().toString(36).slice(2, random.between(4, 10)),
  );
  const line = () => `${random.times(6, 12, () => random.pick(words)).join(' ')}\n`;
  const file = (path: string, lines: string[]) =>
    `M 644 inline ${path}\ndata ${lines.join('').length}\n${lines.join('')}\n`;
  const edit = (lines: string[]) => lines.with(random.between(0, lines.length - 1), line());
  let count = 0;
  const commit = (branch: string) =>
    `commit refs/heads/${branch}\nmark :${++count}\ncommitter Bench <bench@example.com> ${1.6e9 + count * 60} +0000\n` +
    `data <<END\n${line()}END\n`;
  const pathOf = (at: number) => `part${at % 10}/file${at}.txt`;
  const changeOne = (files: string[][]) => {
    const at = random.between(0, FILES - 1);
    files[at] = edit(files[at] ?? []);
    return file(pathOf(at), files[at]);
  };

  const files = Array.from({ length: FILES }, () => Array.from({ length: FILE_LINES }, line));
  yield commit('main') + files.map((lines, at) => file(pathOf(at), lines)).join('');
  while (count < commits - 10) yield commit('main') + changeOne(files);
  const localFiles = [...files];
  while (count < commits) yield commit('main') + changeOne(files);
  yield `reset refs/tags/old\nfrom :10\n\nreset refs/heads/local\nfrom :${commits - 10}\n\n`;
  while (count < commits + localCommits) yield commit('local') + changeOne(localFiles);

  const large = Array.from({ length: Math.round(largeFileBytes / 54) }, line);
  yield commit('large') + file('large.txt', large);
  yield commit('large') + file('large.txt', edit(large));
}

/** Bare repositories, each with one revision of a generated history as its `main`, behind `git http-backend`. */
export class WireCourse {
  private copies = 0;

  private constructor(
    private readonly root: string,
    private readonly server: GitServer,
    private readonly sizes: Sizes,
  ) {}

  static async open(sizes: Sizes) {
    const root = temporaryDirectory();
    const script = 'git init -q --bare all; cd all; git fast-import --quiet; git repack -adfq';
    sh(root, script, { stdin: [...importStream(sizes)].join('') });
    return new WireCourse(root, await GitServer.start(root), sizes);
  }

  /** The bytes that one line sends and receives, with all of HTTP. `outcome` must be the same for every client. */
  async measure(client: Client, { from, cloneOptions = [], origin, line }: Transfer, version: number) {
    const isPush = line.startsWith('push');
    const served = isPush ? this.copyOf(origin) : this.served(origin);
    const url = `${this.server.url}/${served}`;
    if (from !== undefined) {
      await client.run('.', ['clone', ...cloneOptions, `${this.server.url}/${this.served(from)}`, 'app']);
      await client.run('app', ['remote', 'set-url', 'origin', url]);
    }
    const argv = ['-c', `protocol.version=${version}`, ...line.replace('URL', url).split(' ')];
    const before = this.server.bytes;
    await client.run(from === undefined ? '.' : 'app', argv);
    const bytes = this.server.bytes - before;
    const fetched = line.startsWith('fetch') ? 'FETCH_HEAD' : 'HEAD';
    const outcome = isPush
      ? sh(`${this.root}/${served}`, 'git fsck --connectivity-only; git for-each-ref')
      : (await client.run('app', ['rev-list', fetched])) + (await client.run('app', ['show-ref']));
    await client.close();
    return { bytes, outcome };
  }

  close() {
    return this.server.close();
  }

  private served(name: string) {
    const directory = `${name.replace(/\W/g, '-')}.git`;
    if (fs.existsSync(`${this.root}/${directory}`)) return directory;
    const [revision, withRefs] = name.split('+');
    const tag = name.startsWith('large') ? '' : 'refs/tags/old';
    sh(
      this.root,
      `git init -q --bare ${directory}; git -C all push -q ../${directory} ${revision}:refs/heads/main ${tag}`,
    );
    if (withRefs !== undefined) this.addRefs(`${this.root}/${directory}`);
    return directory;
  }

  /** As many branches as tags, all over the history but for its end. */
  private addRefs(directory: string) {
    const commits = sh(`${this.root}/all`, 'git rev-list main~1').trim().split('\n');
    const lines = Array.from({ length: this.sizes.refs }, (_, at) => {
      return `${commits[at % commits.length]} refs/${at % 2 === 0 ? 'heads' : 'tags'}/number-${at}\n`;
    });
    fs.writeFileSync(`${directory}/packed-refs`, lines.join(''));
    sh(directory, 'git pack-refs --all');
  }

  private copyOf(name: string) {
    const copy = `copy-${++this.copies}.git`;
    fs.cpSync(`${this.root}/${this.served(name)}`, `${this.root}/${copy}`, { recursive: true });
    return copy;
  }
}

export function nativeClient(): Client {
  const directory = temporaryDirectory();
  return {
    async run(cwd, argv) {
      const options = { cwd: `${directory}/${cwd}`, env: ENV, maxBuffer: 2 ** 30 };
      return (await promisify(execFile)('git', argv, options)).stdout;
    },
    close: () => fs.promises.rm(directory, { recursive: true }),
  };
}

/** Prints the table. `ours` opens Switchyard on an empty store. */
export async function measureWire(ours: () => Promise<Client>) {
  const course = await WireCourse.open(FULL_SIZES);
  const kilobytes = (bytes: number) => figure(bytes / 1000);
  const rows = [['KB both ways', 'git, protocol 2', 'Switchyard', 'git, protocol 0', 'Switchyard']];
  let isWithin = true;
  try {
    for (const transfer of transfers(FULL_SIZES)) {
      const cells = new Map<number, string[]>();
      for (const version of versionsOf(transfer)) {
        const git = await course.measure(nativeClient(), transfer, version);
        const own = await course.measure(await ours(), transfer, version);
        if (own.outcome !== git.outcome) throw new Error(`'${transfer.name}' ended otherwise than with git`);
        isWithin &&= own.bytes <= allowance(git.bytes);
        cells.set(version, [kilobytes(git.bytes), kilobytes(own.bytes)]);
        note(`${transfer.name}, protocol ${version}: ${git.bytes} and ${own.bytes} bytes`);
      }
      rows.push([transfer.name, ...[2, 0].flatMap((version) => cells.get(version) ?? ['', ''])]);
    }
  } finally {
    await course.close();
  }
  const lead = target("Target, at most twice git's bytes plus 4 KB in every row", isWithin);
  printSection('Bytes on the wire', `${lead}.`, rows);
}
