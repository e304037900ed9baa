/** The pages that are one playground. */
export type ScenarioRoute =
  | { readonly page: 'lesson'; readonly id: string }
  | { readonly page: 'shared'; readonly link: string }
  | { readonly page: 'course'; readonly url: string };

export type Route = { readonly page: 'workspace' | 'lessons' | 'repositories' | 'author' } | ScenarioRoute;

/** The page that a URL's fragment stands for. Static hosting knows of no other kind of address. */
export function routeOf(fragment: string): Route {
  if (/^#(share|setup)=/.test(fragment)) return { page: 'shared', link: fragment };
  if (/^#course=./.test(fragment)) return { page: 'course', url: fragment.slice('#course='.length) };
  const [, page, id = ''] = fragment.split('/');
  if (page === 'lessons') return id === '' ? { page } : { page: 'lesson', id };
  if (page === 'author') return { page };
  return { page: page === 'repositories' ? page : 'workspace' };
}
