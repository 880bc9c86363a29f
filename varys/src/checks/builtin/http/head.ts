// Repairs the flaws in an answer's head that curl and browsers forgive and Node's parser never does.
import type { Socket } from 'node:net';
import { Duplex } from 'node:stream';

export const LARGEST_HEAD = 300 * 1024;

/** A connection that reads as `socket` does, less the header lines that would stop the parser. */
export function withTidyHead(socket: Socket): Duplex {
  let [pending, size, isInterim, isInHead] = ['', 0, false, true];
  const lengths = new Set<string>();

  function tidy(line: string): string {
    if (/^\r?\n/.test(line)) {
      isInHead = isInterim;
      lengths.clear();
    } else if (line.startsWith('HTTP/')) isInterim = /^\S+ +1(?!01)/.test(line);
    else if (!/^[ \t]/.test(line)) {
      const [, name, value = ''] = /^([\w!#$%&'*+.^`|~-]+)[ \t]*:(.*)/s.exec(line) ?? [];
      if (!name) return '';
      if (name.toLowerCase() === 'content-length') {
        if (lengths.has(value.trim())) return '';
        lengths.add(value.trim());
      }
      return `${name}:${value}`;
    }
    return line;
  }

  function readHead(chunk: Buffer): Buffer {
    const isFirst = size < 'HTTP/'.length;
    size += chunk.length;
    let text = '';
    for (const piece of chunk.toString('latin1').split(/(?<=\n)/)) {
      pending += piece;
      // What is not HTTP goes on untouched, for the parser to refuse.
      if (isFirst && !text && !'HTTP/'.startsWith(pending.slice(0, 5))) isInHead = false;
      if (isInHead && !piece.endsWith('\n')) break;
      text += isInHead ? tidy(pending) : pending;
      pending = '';
    }
    if (isInHead && size > LARGEST_HEAD) tidied.destroy(new Error('the headers are over 300 KiB'));
    return Buffer.from(text, 'latin1');
  }

  const tidied = new Duplex({
    read: () => void socket.resume(),
    write: (chunk, _, done) => void socket.write(chunk, () => done()),
  });
  socket
    .on('data', (chunk: Buffer) => {
      const bytes = isInHead ? readHead(chunk) : chunk;
      if (bytes.length && !tidied.push(bytes)) socket.pause();
    })
    .on('end', () => tidied.push(null))
    .on('error', (error) => tidied.destroy(error))
    .on('close', () => socket.readableEnded || tidied.destroy());
  return tidied.on('error', () => {});
}
