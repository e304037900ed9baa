import { ShellSyntaxError, tokenize, type Token, type Word } from './words.ts';

export type Redirection =
  | { readonly operator: '>' | '>>' | '2>' | '2>>' | '<'; readonly target: Word }
  | { readonly operator: '2>&1' };

export interface Command {
  /** Variables that are set before the command's name, for it alone. */
  readonly env: Record<string, string>;
  readonly words: Word[];
  readonly redirections: Redirection[];
}

/** Commands joined by `|`, and when they run. */
export interface Pipeline {
  readonly after: 'anything' | 'success' | 'failure';
  readonly commands: Command[];
}

const SEPARATORS = new Map<string, Pipeline['after']>([
  [';', 'anything'],
  ['\n', 'anything'],
  ['&&', 'success'],
  ['||', 'failure'],
]);
const FILE_OPERATORS = ['>', '>>', '2>', '2>>', '<'] as const;

export function parseLine(line: string): Pipeline[] {
  const tokens = tokenize(line);
  const pipelines: Pipeline[] = [];
  let after: Pipeline['after'] = 'anything';
  while (after !== 'anything' || tokens.some(({ text, kind }) => kind === 'word' || text !== '\n')) {
    const commands = [takeCommand(tokens, line)];
    while (tokens[0]?.text === '|' && tokens.shift()) commands.push(takeCommand(tokens, line));
    pipelines.push({ after, commands });
    after = SEPARATORS.get(tokens.shift()?.text ?? ';') ?? 'anything';
  }
  return pipelines;
}

/** Whether the shell should ask for another line before it runs this one. */
export function isUnfinished(line: string): boolean {
  try {
    parseLine(line);
    return false;
  } catch (error) {
    return error instanceof ShellSyntaxError && error.unfinished;
  }
}

function takeCommand(tokens: Token[], line: string): Command {
  const command: Command = { env: {}, words: [], redirections: [] };
  const endsCommand = ({ kind, text }: Token): boolean =>
    kind === 'operator' && (text === '|' || SEPARATORS.has(text));
  while (tokens[0]?.kind === 'operator' && tokens[0].text === '\n') tokens.shift();
  if (tokens[0] === undefined) throw new ShellSyntaxError('a command must follow', true);
  if (endsCommand(tokens[0])) throw new ShellSyntaxError(`a command must come before ${tokens[0].text}`);

  for (let token; (token = tokens.at(0)) && !endsCommand(token);) {
    tokens.shift();
    if (token.kind === 'operator') {
      command.redirections.push(takeRedirection(token.text, tokens));
      continue;
    }
    const name = command.words.length === 0 && /^([A-Za-z_]\w*)=/.exec(line.slice(token.start))?.[1];
    if (name) command.env[name] = token.text.slice(name.length + 1);
    else command.words.push(token);
  }
  return command;
}

function takeRedirection(text: string, tokens: Token[]): Redirection {
  if (text === '2>&1') return { operator: text };
  const operator = FILE_OPERATORS.find((it) => it === text);
  if (operator === undefined)
    throw new ShellSyntaxError(`this shell has no ${text}. To keep it as text, quote it`);
  const target = tokens.shift();
  if (target?.kind !== 'word') throw new ShellSyntaxError(`a file name must follow ${operator}`);
  return { operator, target };
}
