// What each host is configured to test, kept where every dashboard can read it.
import { sql } from 'kysely';
import type { Database } from './schema.ts';
import { putState } from './state.ts';

export interface Listing {
  readonly name: string;
  readonly description?: string | undefined;
  /** Why it cannot run. */
  readonly problem?: string | undefined;
  readonly tags?: readonly string[] | undefined;
  readonly dependsOn?: readonly string[] | undefined;
  /** The id of its job, if it has one. */
  readonly job?: string | undefined;
}

export interface Roster {
  readonly host: string;
  /** Tells apart the configuration files of one host. */
  readonly source: string;
  readonly listings: readonly Listing[];
  /** The host's newest result when this took effect. */
  readonly newestId: string;
}

export function rosterKey({ host, source }: Roster): string {
  return `roster ${encodeURIComponent(host)} ${source}`;
}

export async function selectRosters(db: Database): Promise<Roster[]> {
  const rows = await db
    .selectFrom('varys_state')
    .select('value')
    .where(sql<boolean>`key like 'roster %'`)
    .execute();
  return rows.flatMap(({ value }) => {
    try {
      const roster: Roster = JSON.parse(value);
      return roster.host && roster.listings.every(({ name }) => name.length) ? [roster] : [];
    } catch {
      // Its host writes it again, and until then has nothing retired.
      return [];
    }
  });
}

/** Takes a host, or one of its checks, off the rosters. Resolves to the names that were on them. */
export async function unlist(db: Database, host: string, check?: string): Promise<string[]> {
  const isMeant = ({ name }: Listing): boolean =>
    !check || name.toLowerCase() === check.toLowerCase();
  const names: string[] = [];
  for (const roster of await selectRosters(db)) {
    if (roster.host !== host) continue;
    names.push(...roster.listings.filter(isMeant).map(({ name }) => name));
    const listings = roster.listings.filter((listing) => !isMeant(listing));
    await putState(db, rosterKey(roster), check ? { ...roster, listings } : undefined);
  }
  return names;
}
