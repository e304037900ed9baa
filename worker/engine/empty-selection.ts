import { fatal } from '../primitives/errors.ts';
import type { Repository } from '../repository/repository.ts';

type Command<Options, Outcome> = (repo: Repository, options: Options) => Outcome | Promise<Outcome>;

/**
 * To git, a line without paths means every path. A host's list of what a person ticked may be empty too, and must
 * not mean that. This gives the typed call for such a command: it does `instead` when the option `list` is empty.
 */
export function unlessEmpty<Options extends object | undefined, Outcome>(
  list: keyof NonNullable<Options>,
  command: Command<Options, Outcome>,
  instead: NoInfer<Command<NonNullable<Options>, Outcome>>,
): Command<NonNullable<Options>, Outcome> {
  return (repo, options) => {
    const selection: unknown = Reflect.get(options, list);
    const isEmpty = Array.isArray(selection) && selection.length === 0;
    return isEmpty ? instead(repo, options) : command(repo, options);
  };
}

export function refuseEmptyMerge(): never {
  throw fatal('invalid-argument', 'the list of what to merge is empty', {
    hint: "Leave it out to take the current branch's upstream.",
  });
}
