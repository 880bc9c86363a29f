import type { IncomingMessage } from 'node:http';
import type { Values } from '../checks/check.ts';
import { gather } from '../checks/inputs.ts';
import { failInput, messageOf } from '../errors.ts';
import { isJsonObject } from '../json.ts';
import { Refusal } from './http.ts';

const LARGEST_BODY = 65_536;

async function readBody(request: IncomingMessage): Promise<Buffer> {
  const tooLarge = (): Refusal =>
    new Refusal(413, 'The body is larger than the limit of 64 KiB', { connection: 'close' });
  if (Number(request.headers['content-length']) > LARGEST_BODY) throw tooLarge();
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of request.iterator({ destroyOnReturn: false })) {
    size += chunk.length;
    if (size > LARGEST_BODY) throw tooLarge();
    chunks.push(chunk);
  }
  return Buffer.concat(chunks);
}

async function bodyPairs(request: IncomingMessage): Promise<Iterable<[string, unknown]>> {
  const body = await readBody(request);
  if (!body.length) return [];
  const type = request.headers['content-type'] ?? '';
  const isJson = /^application\/(?:\S+\+)?json\b/i.test(type);
  if (!isJson && !/^(?:application\/x-www-form-urlencoded|multipart\/form-data)\b/i.test(type)) {
    throw new Refusal(415, 'Send a form, or JSON with Content-Type: application/json');
  }
  let value: unknown;
  try {
    if (!isJson) return await new Response(body, { headers: { 'content-type': type } }).formData();
    value = JSON.parse(new TextDecoder('utf-8', { fatal: true }).decode(body));
  } catch (error) {
    failInput('body', messageOf(error));
  }
  return isJsonObject(value) ? Object.entries(value) : failInput('body', 'expected a JSON object');
}

export function queryOf({ url = '' }: IncomingMessage): Iterable<[string, string]> {
  const start = url.indexOf('?');
  return start < 0 ? [] : new URLSearchParams(url.slice(start));
}

/** What a request gives in its query and, for a POST, its body. */
export async function requestValues(request: IncomingMessage): Promise<Values> {
  const { 'content-length': length = '0', 'transfer-encoding': encoding } = request.headers;
  const hasBody = request.method === 'POST' && (length !== '0' || encoding);
  return gather(hasBody ? [...queryOf(request), ...(await bodyPairs(request))] : queryOf(request));
}
