// Users live in a file of their own, so that logging in never depends on the history being readable.
import { randomBytes, scrypt, timingSafeEqual } from 'node:crypto';
import { lstatSync, mkdirSync, renameSync, statSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { VarysError } from '../errors.ts';
import { readTextFile } from '../text-file.ts';

const COST = { N: 2 ** 15, r: 8, p: 3 };
const LINE = /^([^:\s]+):(scrypt\$\d+\$\d+\$\d+\$[\w-]+\$[\w-]{43})$/;

/** Verified against for an unknown name, which then takes as long as a known one. */
const NOBODY = `scrypt$${COST.N}$${COST.r}$${COST.p}$${'A'.repeat(22)}$${'A'.repeat(43)}`;

function derive(password: string, salt: Buffer, cost: typeof COST): Promise<Buffer> {
  return new Promise((resolve, reject) => {
    const options = { ...cost, maxmem: 2 ** 28 };
    scrypt(password.normalize(), salt, 32, options, (error, key) =>
      error ? reject(error) : resolve(key),
    );
  });
}

export async function hashPassword(password: string): Promise<string> {
  const salt = randomBytes(16);
  const key = await derive(password, salt, COST);
  return [
    'scrypt',
    COST.N,
    COST.r,
    COST.p,
    salt.toString('base64url'),
    key.toString('base64url'),
  ].join('$');
}

export async function verifyPassword(password: string, hash: string | undefined): Promise<boolean> {
  const [, N, r, p, salt = '', key = ''] = (hash ?? NOBODY).split('$');
  const derived = await derive(password, Buffer.from(salt, 'base64url'), {
    N: Number(N),
    r: Number(r),
    p: Number(p),
  });
  return timingSafeEqual(derived, Buffer.from(key, 'base64url')) && hash !== undefined;
}

export type Users = ReadonlyMap<string, string>;

export class UsersFile {
  readonly file: string;
  #version: string | undefined;
  #users: Users = new Map();
  #readAt = 0;
  #hasExisted = false;

  constructor(file: string) {
    this.file = file;
  }

  /** Whether any reading found the file, which stays when its last user is removed. */
  get hasExisted(): boolean {
    return this.#hasExisted;
  }

  /** Each name's hash, as the file now stands. It is the same map until the file changes. */
  read(): Users {
    // Under load, many requests arrive in one millisecond.
    const now = Date.now();
    if (now === this.#readAt) return this.#users;
    const stats = statSync(this.file, { throwIfNoEntry: false });
    this.#hasExisted ||= !!(stats ?? lstatSync(this.file, { throwIfNoEntry: false }));
    const version = stats && `${stats.ino} ${stats.ctimeMs} ${stats.size}`;
    if (version !== this.#version) {
      this.#users = stats ? this.#parse(readTextFile(this.file)) : new Map();
      this.#version = version;
    }
    this.#readAt = now;
    return this.#users;
  }

  #parse(text: string): Users {
    const users = new Map<string, string>();
    text.split('\n').forEach((line, index) => {
      if (!line.trim()) return;
      const [, name, hash] = LINE.exec(line.trim()) ?? [];
      if (!name || !hash)
        throw new VarysError(
          `${this.file}:${index + 1} is damaged. Delete that line and add the user again.`,
        );
      users.set(name, hash);
    });
    return users;
  }

  write(users: Users): void {
    const temporary = `${this.file}.${process.pid}`;
    mkdirSync(dirname(this.file), { recursive: true });
    writeFileSync(temporary, [...users].map(([name, hash]) => `${name}:${hash}\n`).join(''), {
      mode: 0o600,
      flush: true,
    });
    renameSync(temporary, this.file);
  }
}
