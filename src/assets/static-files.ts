import type { IncomingMessage, ServerResponse } from 'node:http';
import { join } from 'node:path';
import send from 'send';
import { type Folder, folderPath, statOf } from '../files/scan.ts';
import { isRemote, type Source } from './source.ts';

/** The name of each file that a build wrote, and whether it holds a hash. */
export type PublicFiles = readonly (readonly [string, boolean])[];

/** A step that starts with a dot is hidden, or leads out of the folder. */
const REFUSED = /(?:^|\/)\.(?!well-known\/)|[\\\0]/;

/** The name of the file in `folder` that an address's path stands for, if there is one. */
export function fileAt(folder: string, path: string): string | undefined {
  try {
    const name = decodeURIComponent(path);
    return !REFUSED.test(name) && statOf(join(folder, name))?.isFile() ? name : undefined;
  } catch {
    return undefined;
  }
}

export function sendFile(
  request: IncomingMessage,
  response: ServerResponse,
  file: string,
  isImmutable = false,
): void {
  const lifetime = isImmutable ? { maxAge: '1y', immutable: true } : {};
  send(request, encodeURIComponent(file), { dotfiles: 'allow', ...lifetime }).pipe(response);
}

export function fileServer(outDir: Folder, files: PublicFiles, base: string): Source['serve'] {
  const folder = folderPath(outDir);
  const isHashed = new Map(files);
  return (request, response, path) => {
    const name = fileAt(folder, path);
    if (!name || !isHashed.has(name)) return false;
    // A CDN passes these on. Pages are of another origin than it, and load no module or font without them.
    if (isRemote(base)) {
      response.setHeader('Access-Control-Allow-Origin', '*');
      response.setHeader('Cross-Origin-Resource-Policy', 'cross-origin');
    }
    sendFile(request, response, join(folder, name), isHashed.get(name));
    return true;
  };
}
