// Finds the part of a request's path that its router is mounted on.

/** The path of a request's target, still encoded. */
export function pathOf(url: string): string {
  return url.replace(/^https?:\/\/[^/?#]*/i, '').replace(/[?#].*/s, '');
}

/** Headers give the protocol and the host, and neither may bring a path of its own. */
export function baseUrlAt(protocol: string, host: string | undefined, mountPath: string): string {
  const scheme = /^https$/i.test(protocol) ? 'https' : 'http';
  return `${scheme}://${String(host).replace(/[/\\?#].*/s, '')}${mountPath}`;
}

/** What stands in `path` where a route's prefix, such as `/t/:tenant`, has its segments. */
export function matchedPrefix(pattern: string, path: string): string {
  const count = pattern.replace(/\/$/, '').split('/').length;
  return path.split('/', count).join('/');
}

/** What mounts took off the front of the `original` path to leave `path`, if that is all that changed. */
export function strippedPrefix(original: string, path: string): string | undefined {
  if (original.endsWith(path)) return original.slice(0, original.length - path.length);
  return path === '/' ? original : undefined;
}
