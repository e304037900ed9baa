import { hashObject } from '../../repository/objects/oid.ts';
import type {
  Callbacks,
  FilterDirection,
  FilterInput,
  MergeDriverInput,
  ProgramOptions,
  ProgramResult,
  SignInput,
  Verdict,
  VerifyInput,
} from '../../repository/programs/callbacks.ts';
import { Fork } from '../../storage/fork.ts';
import type { Transactor } from '../../storage/store.ts';
import type { Call } from '../caller.ts';
import type { Groups } from '../groups.ts';
import { Step } from '../step.ts';
import type { CallbackSource, ForCaller } from '../command.ts';
import { asBytes, asMerged, asSignature, asVerdict } from './answers.ts';
import { GatheredAnswers } from './gathered.ts';
import { matchProgram } from './lines.ts';
import { PagePrograms } from './page-programs.ts';

/** Signing may need a person or a device, so a preview puts this in the signature's place. */
const PREVIEW_SIGNATURE =
  '-----BEGIN PGP SIGNATURE-----\n\nnot signed in a preview\n-----END PGP SIGNATURE-----';

/** What all runs of one call's command share. */
interface Shared {
  /** Of the functions that the host has given, such as `programs.hooks.pre-commit`. */
  readonly names: ReadonlySet<string>;
  readonly page: PagePrograms;
  readonly gathered: GatheredAnswers;
  readonly controller: AbortController;
}

/** The host's programs, for one call. */
export function callbackSource(names: ReadonlySet<string>, call: Call, groups: Groups): CallbackSource {
  const { controller } = call;
  const gathered = new GatheredAnswers();
  const shared = { names, page: new PagePrograms(call, groups), gathered, controller };
  return {
    beginRun(forCaller) {
      gathered.beginRun();
      return new HostCallbacks(shared, forCaller, new Set(), false);
    },
    shortfall(files) {
      if (!gathered.isShort) return undefined;
      return async () => gathered.askAll(await scratchStep(files), controller.signal);
    },
  };
}

/** The host's programs, for one run of a command. */
class HostCallbacks implements Callbacks {
  constructor(
    private readonly shared: Shared,
    private readonly forCaller: ForCaller,
    /** The contents that this run has left unfiltered for want of an answer, by their direction and id. */
    private readonly unfiltered: Set<string>,
    private readonly isPreview: boolean,
  ) {}

  hasHook(name: string): boolean {
    return this.shared.names.has(`programs.hooks.${name}`);
  }

  hasFilter(name: string, direction: FilterDirection): boolean {
    return this.shared.names.has(`programs.filters.${name}.${direction}`);
  }

  async run(
    program: string,
    args: readonly string[],
    options: ProgramOptions,
  ): Promise<ProgramResult | undefined> {
    const { names, page } = this.shared;
    const match = this.isPreview ? undefined : matchProgram(names, program, args, options);
    return match && this.onFork((step) => page.run(step, match, options));
  }

  async merge(driver: string, input: MergeDriverInput, cwd: string): ReturnType<Callbacks['merge']> {
    const name = `programs.mergeDrivers.${driver}`;
    if (!this.shared.names.has(name)) return undefined;
    const sides = { base: input.base.slice(), ours: input.ours.slice(), theirs: input.theirs.slice() };
    return this.onFork(async (own) => {
      const step = this.isPreview ? await scratchStep(own) : own;
      return asMerged(name, await this.shared.page.ask(step, name, { ...input, ...sides, cwd }));
    });
  }

  async sign(input: SignInput, cwd: string): Promise<string | undefined> {
    const name = 'programs.sign';
    if (!this.shared.names.has(name)) return undefined;
    if (this.isPreview) return PREVIEW_SIGNATURE;
    return this.onFork(async (step) =>
      asSignature(name, await this.shared.page.ask(step, name, { ...input, cwd })),
    );
  }

  filter(
    filter: string,
    direction: FilterDirection,
    input: FilterInput,
    cwd: string,
  ): Uint8Array | undefined {
    if (!this.hasFilter(filter, direction)) return undefined;
    const name = `programs.filters.${filter}.${direction}`;
    const { path, bytes } = input;
    const oid = hashObject('blob', bytes);
    // What was not smudged is no file that the host's `clean` is made for, and the reverse.
    if (this.unfiltered.has(`${direction === 'clean' ? 'smudge' : 'clean'} ${oid}`)) return bytes;
    const ask = async (step: Step): Promise<Uint8Array> =>
      asBytes(name, await this.shared.page.ask(step, name, { path, bytes: bytes.slice(), cwd }));
    const answer = this.recall([name, cwd, path, oid], ask, bytes);
    if (answer === bytes) this.unfiltered.add(`${direction} ${oid}`);
    return answer;
  }

  pipe(line: string, options: ProgramOptions): ProgramResult | undefined {
    const { names, page } = this.shared;
    const match = this.isPreview ? undefined : matchProgram(names, line, [], options);
    if (match === undefined) return undefined;
    const { cwd, stdin = new Uint8Array() } = options;
    const question = [line, cwd, hashObject('blob', stdin)];
    return this.recall(question, (step) => page.run(step, match, options), { exitCode: 0, stdout: stdin });
  }

  verify(input: VerifyInput, cwd: string): Verdict | undefined {
    const name = 'programs.verify';
    if (!this.shared.names.has(name)) return undefined;
    const ask = async (step: Step): Promise<Verdict> =>
      asVerdict(name, await this.shared.page.ask(step, name, { ...input, cwd }));
    const question = [name, cwd, input.signature, hashObject('blob', input.payload)];
    return this.recall(question, ask, { status: 'unchecked' });
  }

  withoutEffects(): Callbacks {
    return new HostCallbacks(this.shared, this.forCaller, this.unfiltered, true);
  }

  /** Moves the command to its fork, and asks there. A failure aborts the command, so that nothing can catch it. */
  private onFork<T>(ask: (step: Step) => Promise<T>): Promise<T> {
    return this.forCaller((step) => ask(step).catch((error: unknown) => this.fail(error)));
  }

  private recall<T>(question: readonly string[], ask: (step: Step) => Promise<T>, standIn: T): T {
    try {
      return this.shared.gathered.recall(question.join('\0'), ask, standIn);
    } catch (error) {
      return this.fail(error);
    }
  }

  private fail(error: unknown): never {
    this.shared.controller.abort(error);
    throw error;
  }
}

/** A step that never lands: for callbacks that may look at the files, and must not change them. */
async function scratchStep(files: Transactor): Promise<Step> {
  return new Step(files, await files.transact((volume) => new Fork(volume)));
}
