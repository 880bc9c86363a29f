// The certificates that verification rests on. A server may send others, and Node lists those too.
import { X509Certificate } from 'node:crypto';
import { readFile } from 'node:fs/promises';
import tls from 'node:tls';
import { certificatesIn } from './connect.ts';

const parse = (source: string | Buffer) => new X509Certificate(source);
let usualAuthorities: Promise<X509Certificate[]> | undefined;

async function readUsualAuthorities(): Promise<X509Certificate[]> {
  // Since Node 22.15, and it includes the system's store when that is in use.
  const { getCACertificates } = tls as { getCACertificates?: () => string[] };
  if (getCACertificates) return getCACertificates().map(parse);
  const extra = await readFile(process.env.NODE_EXTRA_CA_CERTS ?? '', 'utf8').catch(() => '');
  return [...tls.rootCertificates, ...certificatesIn(extra)].map(parse);
}

function isCurrent({ validFrom, validTo }: X509Certificate): boolean {
  return Date.parse(validFrom) <= Date.now() && Date.now() <= Date.parse(validTo);
}

function issuerAmong(candidates: X509Certificate[], child: X509Certificate) {
  const issuers = candidates.filter(
    (each) => child.checkIssued(each) && child.verify(each.publicKey),
  );
  return issuers.find(isCurrent) ?? issuers[0];
}

/** From the leaf up, choosing as OpenSSL does: a trusted issuer first, and then one in date. */
export async function verifiedPath(
  offered: X509Certificate[],
  authorities: string[] | undefined,
): Promise<{ subject: string; expires: string }[]> {
  if (!authorities) usualAuthorities ??= readUsualAuthorities();
  const trusted = authorities?.map(parse) ?? (await usualAuthorities) ?? [];
  const path = new Set(offered.slice(0, 1));
  for (const child of path) {
    if (issuerAmong([child], child)) break;
    const issuer = issuerAmong(trusted, child) ?? issuerAmong(offered, child);
    if (issuer) path.add(issuer);
  }
  return [...path].map((each) => ({
    subject: String(each.toLegacyObject().subject?.CN ?? each.subjectAltName ?? ''),
    expires: new Date(each.validTo).toISOString(),
  }));
}
