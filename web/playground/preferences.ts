type Key =
  | 'sign-ins'
  | 'drafts'
  | `${'size' | 'layout' | 'view' | 'file'}:${string}`
  | 'theme'
  | 'repository'
  | 'diff-layout'
  | `${'message' | 'edit' | 'rebase' | 'past'}:${string}`
  | 'welcomed'
  | 'lesson-draft';

/** What the app remembers between visits. A browser that refuses to keep it gets the defaults. */
export function remembered(key: Key): string | undefined {
  try {
    return localStorage.getItem(`switchyard:${key}`) ?? undefined;
  } catch {
    return undefined;
  }
}

export function remember(key: Key, value: string): void {
  try {
    localStorage.setItem(`switchyard:${key}`, value);
  } catch {
    // The choice holds for this visit.
  }
}
