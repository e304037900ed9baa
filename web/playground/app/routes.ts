/** The lessons in public/lessons, in the order in which they are taught. */
export const LESSONS = [
  'branches-and-head',
  'detaching',
  'committing-while-detached',
  'reflog-rescue',
  'tags-and-remotes',
  'carrying-changes',
  'refused-switch',
  'restoring-files',
  'orphan-branches',
  'sparse-checkout',
];

export type Route =
  | { readonly page: 'workspace' | 'lessons' | 'repositories' }
  | { readonly page: 'lesson'; readonly id: string }
  | { readonly page: 'shared'; readonly link: string };

/** The page that a URL's fragment stands for. Static hosting knows of no other kind of address. */
export function routeOf(fragment: string): Route {
  if (/^#(share|setup)=/.test(fragment)) return { page: 'shared', link: fragment };
  const [, page, id = ''] = fragment.split('/');
  if (page === 'lessons') return LESSONS.includes(id) ? { page: 'lesson', id } : { page };
  return { page: page === 'repositories' ? page : 'workspace' };
}

export function lessonUrl(id: string): string {
  return `lessons/${id}.json`;
}
