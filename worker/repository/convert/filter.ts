import { concatBytes, unshared } from '../../primitives/bytes.ts';
import { fatal } from '../../primitives/errors.ts';
import { singleQuoted } from '../../primitives/shell-words.ts';
import { decodeText, encodeText } from '../../primitives/text.ts';
import type { FilterDirection } from '../programs/callbacks.ts';
import type { Repository } from '../repository.ts';
import { LfsObjects } from './lfs.ts';
import { envFlag } from '../config/config.ts';

/** The most data that one pkt-line holds. */
const PACKET_DATA = 65516;
/** A pkt-line starts with its whole length in this many hex digits. A length of 0 ends a list of them. */
const LENGTH_DIGITS = 4;

/** The host's functions of this name, or else the programs that `filter.<name>.*` configures. */
export class Filter {
  private readonly required: boolean;
  private readonly process: string | undefined;
  private readonly commands: Readonly<Record<FilterDirection, string | undefined>>;
  /** Stands in for git-lfs, unless that is configured and can run, or the host has its own filter. */
  private readonly lfs: LfsObjects | undefined;
  private warned = false;

  constructor(
    private readonly repo: Repository,
    private readonly name: string,
  ) {
    const setting = (key: string): string | undefined =>
      repo.config.text(`filter.${name}.${key}`) || undefined;
    this.required = repo.config.bool(`filter.${name}.required`) ?? false;
    this.process = setting('process');
    this.commands = { clean: setting('clean'), smudge: setting('smudge') };
    const isConfigured = this.isConfigured('smudge') || this.isConfigured('clean');
    const startsProgram = isConfigured && repo.invocation.programs !== undefined;
    this.lfs =
      name === 'lfs' && !startsProgram && !this.isSupplied('clean') ? new LfsObjects(repo) : undefined;
  }

  get isBuiltInLfs(): boolean {
    return this.lfs !== undefined;
  }

  private get directory(): string {
    return this.repo.workTree ?? this.repo.invocation.cwd;
  }

  acts(direction: FilterDirection): boolean {
    if (this.lfs) return direction === 'clean' || !this.skipsLfsSmudge;
    return this.isConfigured(direction);
  }

  smudge(path: string, bytes: Uint8Array): Uint8Array {
    if (this.lfs === undefined) return this.apply('smudge', path, bytes);
    return this.skipsLfsSmudge ? bytes : this.lfs.smudge(bytes);
  }

  /** `indexed` gives the path's blob in the index, and `store` tells whether the result is to be stored. */
  clean(path: string, bytes: Uint8Array, indexed?: () => Uint8Array | undefined, store = false): Uint8Array {
    if (this.lfs === undefined) return this.apply('clean', path, bytes);
    return this.lfs.clean(bytes, {
      staged: indexed?.(),
      isConfigured: this.isConfigured('clean'),
      store,
    });
  }

  /** `git lfs install --skip-smudge` puts `--skip` into the filter's commands. */
  private get skipsLfsSmudge(): boolean {
    const command = this.process ?? this.commands.smudge ?? '';
    return / --skip\b/.test(command) || envFlag(this.repo.invocation.env, 'GIT_LFS_SKIP_SMUDGE');
  }

  private isConfigured(direction: FilterDirection): boolean {
    const hasCommand = (this.process ?? this.commands[direction]) !== undefined;
    return this.required || hasCommand || this.isSupplied(direction);
  }

  private isSupplied(direction: FilterDirection): boolean {
    return this.repo.invocation.callbacks?.hasFilter(this.name, direction) ?? false;
  }

  /** The filtered bytes. If the filter fails and is not required, the bytes as they were. */
  private apply(direction: FilterDirection, path: string, bytes: Uint8Array): Uint8Array {
    if (!this.acts(direction)) return bytes;
    const filtered =
      this.repo.invocation.callbacks?.filter(
        this.name,
        direction,
        { path, bytes: unshared(bytes) },
        this.directory,
      ) ?? this.run(direction, path, bytes);
    if (filtered !== undefined || !this.required) return filtered ?? bytes;
    const problem = direction === 'clean' ? `clean filter '${this.name}'` : `smudge filter ${this.name}`;
    throw fatal('program-failed', `${path}: ${problem} failed`, { paths: [path] });
  }

  private passOver(direction: FilterDirection, path: string, bytes: Uint8Array): Uint8Array {
    const problem = `the ${direction} filter '${this.name}' is a program, and cannot run here`;
    if (this.required) {
      const hint = `Set filter.${this.name}.required to false to take such files as they are.`;
      throw fatal('unsupported', `${path}: ${problem}`, { paths: [path], hint });
    }
    if (!this.warned) this.repo.invocation.warn(`${problem}; '${path}' and files like it stay unfiltered`);
    this.warned = true;
    return bytes;
  }

  private run(direction: FilterDirection, path: string, bytes: Uint8Array): Uint8Array | undefined {
    const { invocation } = this.repo;
    const { programs, callbacks } = invocation;
    const command = this.process ?? this.commands[direction];
    if (command === undefined) return programs ? undefined : this.passOver(direction, path, bytes);
    const quotedPath = singleQuoted(path);
    const line = this.process ?? command.replace(/%[%f]/g, (field) => (field === '%f' ? quotedPath : '%'));
    const options = {
      cwd: this.directory,
      env: invocation.env,
      shell: true,
      output: 'capture',
      stdin: this.process === undefined ? bytes : processRequest(direction, path, bytes),
    } as const;
    const result =
      (this.process === undefined ? callbacks?.pipe(line, options) : undefined) ??
      programs?.run(line, [], options);
    if (result === undefined) return this.passOver(direction, path, bytes);
    const { exitCode, stdout } = result;
    const ownOutput = exitCode === 0 ? stdout : undefined;
    const filtered = this.process === undefined ? ownOutput : processAnswer(stdout);
    if (filtered === undefined) {
      if (exitCode !== 0) invocation.warn(`external filter '${command}' failed ${exitCode}`, 'error');
      invocation.warn(`external filter '${command}' failed`, 'error');
    }
    return filtered;
  }
}

/** Our whole side of the long-running protocol, for one file: greeting, capabilities, request and content. */
function processRequest(direction: FilterDirection, path: string, bytes: Uint8Array): Uint8Array {
  const lines = (...texts: string[]): Uint8Array[] => texts.map((text) => encodeText(`${text}\n`));
  const content: Uint8Array[] = [];
  for (let at = 0; at < bytes.length; at += PACKET_DATA) content.push(bytes.subarray(at, at + PACKET_DATA));
  const lists = [
    lines('git-filter-client', 'version=2'),
    lines('capability=clean', 'capability=smudge'),
    lines(`command=${direction}`, `pathname=${path}`),
    content,
  ];
  const length = (size: number): Uint8Array => encodeText(size.toString(16).padStart(LENGTH_DIGITS, '0'));
  return concatBytes(
    lists.flatMap((list) => [
      ...list.flatMap((data) => [length(data.length + LENGTH_DIGITS), data]),
      length(0),
    ]),
  );
}

/** The content in a filter's side of that protocol, if its status before and after it is success. */
function processAnswer(output: Uint8Array): Uint8Array | undefined {
  const lists: Uint8Array[] = [];
  let packets: Uint8Array[] = [];
  for (let at = 0; at < output.length;) {
    const length = parseInt(decodeText(output.subarray(at, at + LENGTH_DIGITS)), 16);
    if (length >= LENGTH_DIGITS) packets.push(output.subarray(at + LENGTH_DIGITS, at + length));
    else if (length === 0) {
      lists.push(concatBytes(packets));
      packets = [];
    } else return undefined;
    at += length || LENGTH_DIGITS;
  }
  // The first two lists are the filter's greeting and its capabilities.
  const [, , before, content, after] = lists;
  if (before === undefined || after === undefined) return undefined;
  return /status=success\n?$/.test(decodeText(before) + decodeText(after)) ? content : undefined;
}
