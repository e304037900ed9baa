// What a command asks of a host's callbacks, and what they answer.

export interface ProgramOptions {
  readonly cwd: string;
  readonly env: Readonly<Record<string, string | undefined>>;
  /** Whether `program` is a line for the shell, as in `core.editor`, rather than a file. */
  readonly shell?: boolean;
  /** The name of the hook that `program` is the file of. */
  readonly hook?: string;
  readonly stdin?: Uint8Array;
  /** `capture` returns stdout, and `terminal` gives the program the caller's own streams. */
  readonly output?: 'capture' | 'terminal';
  /** `capture` returns stderr, which only a process can do. `with-output` sends it where stdout goes. */
  readonly errors?: 'capture' | 'with-output';
}

export interface ProgramResult {
  readonly exitCode: number;
  readonly stdout: Uint8Array;
  readonly stderr?: Uint8Array;
}

export type FilterDirection = 'clean' | 'smudge';

export interface FilterInput {
  /** From the top of the work tree. */
  readonly path: string;
  readonly bytes: Uint8Array<ArrayBuffer>;
}

export interface MergeDriverInput {
  /** From the top of the work tree. */
  readonly path: string;
  /** Empty if both sides have added the file. */
  readonly base: Uint8Array<ArrayBuffer>;
  readonly ours: Uint8Array<ArrayBuffer>;
  readonly theirs: Uint8Array<ArrayBuffer>;
  /** What conflict markers would call each side. */
  readonly labels: { readonly base: string; readonly ours: string; readonly theirs: string };
  /** How many characters a conflict marker has. */
  readonly markerSize: number;
}

export type SignatureFormat = 'openpgp' | 'x509' | 'ssh';

export interface SignInput {
  readonly subject: 'commit' | 'tag';
  /** The object without its signature. */
  readonly payload: Uint8Array<ArrayBuffer>;
  /** From `gpg.format`. */
  readonly format: SignatureFormat;
  /** The key that the command names, or else `user.signingKey`. */
  readonly key: string | undefined;
}

export interface VerifyInput {
  readonly subject: 'commit' | 'tag';
  /** The object without its signature. */
  readonly payload: Uint8Array<ArrayBuffer>;
  /** In its armour, from `-----BEGIN` to the last newline. */
  readonly signature: string;
  /** As the armour says. */
  readonly format: SignatureFormat;
}

export type Trust = 'undefined' | 'never' | 'marginal' | 'fully' | 'ultimate';

/** What a verifier makes of a signature. */
export interface Verdict {
  /** `unchecked` is for a signature that cannot be judged, as when its key is missing. */
  readonly status: 'good' | 'bad' | 'expired' | 'expired-key' | 'revoked-key' | 'unchecked';
  readonly signer?: string | undefined;
  readonly key?: string | undefined;
  readonly fingerprint?: string | undefined;
  readonly primaryFingerprint?: string | undefined;
  /** How far the key is known to be the signer's. By default `fully` for a good signature. */
  readonly trust?: Trust | undefined;
  /** The lines that a person is shown. By default one line is made from the rest. */
  readonly report?: string | undefined;
}

/**
 * The functions that a host has supplied in place of programs. Each method gives undefined if there is none for the
 * job. If one throws, the command ends, whatever it catches.
 *
 * The methods that do not wait are for answers that depend on the question alone. A question that is new gets a
 * stand-in answer. That run of the command counts for nothing: the store asks all of its questions, and repeats it.
 */
export interface Callbacks {
  hasHook(name: string): boolean;
  hasFilter(name: string, direction: FilterDirection): boolean;

  run(program: string, args: readonly string[], options: ProgramOptions): Promise<ProgramResult | undefined>;
  merge(
    name: string,
    input: MergeDriverInput,
    cwd: string,
  ): Promise<{ bytes: Uint8Array; conflicted: boolean } | undefined>;
  sign(input: SignInput, cwd: string): Promise<string | undefined>;

  filter(name: string, direction: FilterDirection, input: FilterInput, cwd: string): Uint8Array | undefined;
  /** Runs a filter's command line. */
  pipe(line: string, options: ProgramOptions): ProgramResult | undefined;
  verify(input: VerifyInput, cwd: string): Verdict | undefined;

  /** For a preview: only those that are bound to have no effects. */
  withoutEffects(): Callbacks;
}
