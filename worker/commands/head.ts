import type { Head } from '../repository/refs/refs.ts';
import type { Repository } from '../repository/repository.ts';

/** Where HEAD is. */
export function readHead(repo: Repository): Head {
  return repo.refs.head();
}
