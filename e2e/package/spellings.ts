import { longName, type Command } from '../../worker/commandline/table.ts';

/** Each way to spell an option of a command or of its subcommands: `-c`, `--create`, `--track=direct`, `pop --index`. */
export function spellingsOf({ options, subcommands = {} }: Command): string[] {
  const own = Object.entries(options).flatMap(([key, option]) => {
    const long = `--${longName(key, option)}`;
    const choices = option.kind === 'choice' ? option.choices.map((choice) => `${long}=${choice}`) : [];
    const negated = option.noNegation ? [] : [`--no-${longName(key, option)}`];
    return [long, ...negated, ...(option.short ? [`-${option.short}`] : []), ...choices];
  });
  const below = Object.entries(subcommands).flatMap(([name, subcommand]) => [
    name,
    ...spellingsOf(subcommand).map((spelling) => `${name} ${spelling}`),
  ]);
  return [...own, ...below];
}
