import type { Expression } from '../../../commands/grep/query.ts';
import { fatal, type GitError } from '../../../primitives/errors.ts';

export type Token = '(' | ')' | '--and' | '--not' | { readonly pattern: string };

/** The alternatives that a line's patterns make. `--not` binds tightest, then `--and`. `--or` goes without saying. */
export function parseExpression(tokens: readonly Token[]): Expression[] {
  const rest = [...tokens];
  const startsTerm = (): boolean => rest[0] !== undefined && rest[0] !== ')' && rest[0] !== '--and';
  const take = (token: Token): boolean => rest[0] === token && rest.shift() !== undefined;

  function alternatives(): Expression[] {
    if (rest[0] === '--and') throw malformed('--and not preceded by pattern expression');
    const found: Expression[] = [];
    while (startsTerm()) {
      const all = [term()];
      while (take('--and')) all.push(termAfter('--and'));
      found.push({ all });
    }
    return found;
  }

  function term(): Expression {
    const token = rest.shift();
    if (typeof token === 'object') return token.pattern;
    if (token === '--not') return { not: termAfter(token) };
    const any = alternatives();
    if (!take(')') || any.length === 0) throw malformed('unmatched parenthesis');
    return { any };
  }

  function termAfter(operator: string): Expression {
    if (!startsTerm()) throw malformed(`${operator} not followed by pattern expression`);
    return term();
  }

  const whole = alternatives();
  if (rest.length > 0) throw malformed('incomplete pattern expression: )');
  return whole;
}

function malformed(message: string): GitError {
  return fatal('invalid-argument', message);
}
