import type { OperationName, OptionsOf, OutcomeOf } from '../../worker/engine/call-table.ts';
import { shapes } from './shapes.ts';

/** The commands whose names start with a prefix, as nested objects. The compiler holds `Repo` and `Git` to it. */
export type CommandsBelow<Prefix extends string> = {
  [Name in OperationName as FirstWord<Name, Prefix>]: Name extends `${Prefix}.${FirstWord<Name, Prefix>}`
    ? Command<OptionsOf<Name>, OutcomeOf<Name>>
    : CommandsBelow<`${Prefix}.${FirstWord<Name, Prefix>}`>;
};

type FirstWord<Name, Prefix extends string> = Name extends `${Prefix}.${infer Rest}`
  ? Rest extends `${infer Word}.${string}`
    ? Word
    : Rest
  : never;

type Command<Options, Outcome> = object extends Options
  ? (options?: Options) => Promise<Outcome>
  : (options: Options) => Promise<Outcome>;

/** Makes a function for each call below a prefix, such as `repo`. */
export function commandsBelow<Prefix extends string>(
  prefix: Prefix,
  perform: (name: OperationName, options: object | undefined) => Promise<unknown>,
): CommandsBelow<Prefix> {
  const commands: Record<string, unknown> = {};
  for (const name of Object.keys(shapes.calls).filter((it) => it.startsWith(`${prefix}.`))) {
    const [word = '', ...rest] = name.slice(prefix.length + 1).split('.');
    commands[word] ??=
      rest.length > 0
        ? commandsBelow(`${prefix}.${word}`, perform)
        : (options?: object) => perform(name as OperationName, options);
  }
  return commands as CommandsBelow<Prefix>;
}
