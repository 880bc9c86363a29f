// The application counts, and a view reads: both import this module, and it runs once.
const visits = new Map<string, number>();

export function countVisit(slug: string): void {
  visits.set(slug, visitsTo(slug) + 1);
}

export function visitsTo(slug: string): number {
  return visits.get(slug) ?? 0;
}
