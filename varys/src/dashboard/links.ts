export type Query = Readonly<Record<string, string | undefined>>;

export const PATHS = {
  overview: '/dashboard',
  check: '/dashboard/check',
  incidents: '/dashboard/incidents',
  uptime: '/dashboard/uptime',
  history: '/dashboard/history',
} as const;

/** Empty parameters are left out. */
export function linkTo(path: string, query: Query): string {
  const pairs = Object.entries(query).filter((pair): pair is [string, string] => !!pair[1]);
  return pairs.length ? `${path}?${new URLSearchParams(pairs)}` : path;
}

export function checkPath(host: string, check: string): string {
  return linkTo(PATHS.check, { host, check });
}
