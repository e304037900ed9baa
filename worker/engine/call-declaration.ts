import type { TypedRequest } from './protocol.ts';
import { openRepository } from '../repository/discovery.ts';
import type { Invocation } from '../repository/invocation.ts';
import type { Repository } from '../repository/repository.ts';

/** A typed command, ready to be loaded. */
export interface Operation<Options = never, Outcome = unknown> {
  /** Whether it is entered in the undo history. */
  readonly changes: boolean;
  load(): Promise<Loaded<Options, Outcome>>;
}

interface Loaded<Options, Outcome> {
  run(invocation: Invocation, options: Options): Outcome | Promise<Outcome>;
  /** Fails the call once its changes are stored, for a command that cannot be taken back. */
  check?(outcome: Outcome): void;
}

type Command<Subject, Options, Outcome> = (subject: Subject, options: Options) => Outcome | Promise<Outcome>;

/** Makes an operation of the function that a module exports under some name. */
type Maker<Subject> = <Module, Options, Outcome>(
  load: () => Promise<Module>,
  pick: (module: Module) => Command<Subject, Options, Outcome>,
  pickCheck?: (module: Module) => (outcome: Outcome) => void,
) => Operation<Options, Outcome>;

function maker<Subject>(changes: boolean, subjectOf: (invocation: Invocation) => Subject): Maker<Subject> {
  return (load, pick, pickCheck) => ({
    changes,
    async load() {
      const module = await load();
      return {
        run: (invocation, options) => pick(module)(subjectOf(invocation), options),
        check: pickCheck?.(module),
      };
    },
  });
}

export const readsRepository: Maker<Repository> = maker(false, openRepository);
export const changesRepository: Maker<Repository> = maker(true, openRepository);
export const readsAnywhere: Maker<Invocation> = maker(false, (invocation) => invocation);
export const changesAnywhere: Maker<Invocation> = maker(true, (invocation) => invocation);

/** The options that say what a command was applied to. None of them is a URL, which may hold a password. */
const SUBJECTS = [
  'mode',
  'branch',
  'create',
  'detach',
  'orphan',
  'name',
  'names',
  'target',
  'commits',
  'upstream',
  'from',
  'to',
  'paths',
];
const MOST_SUBJECTS = 5;

/** Names a typed call in the undo history, such as `branch delete topic`. */
export function labelOf({ name, options }: TypedRequest): string {
  const values = SUBJECTS.flatMap((key) => (options as Record<string, unknown>)[key]);
  const subjects = values.filter((value) => typeof value === 'string');
  const more = subjects.length > MOST_SUBJECTS ? ['...'] : [];
  const [, ...path] = name.replace(/\.start$/, '').split('.');
  const words = path.map((word) => word.replace(/[A-Z]/g, '-$&').toLowerCase());
  return [...words, ...subjects.slice(0, MOST_SUBJECTS), ...more].join(' ');
}
