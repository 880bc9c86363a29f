import { createInterface } from 'node:readline';
import { Writable } from 'node:stream';
import { text } from 'node:stream/consumers';
import { VarysError } from '../errors.ts';
import { hashPassword, UsersFile } from '../server/users.ts';
import type { Workspace } from '../workspace.ts';

async function promptTwice(): Promise<string> {
  const silent = new Writable({ write: (_chunk, _encoding, done) => done() });
  const terminal = createInterface({ input: process.stdin, output: silent, terminal: true });
  const lines = terminal.on('SIGINT', () => terminal.close())[Symbol.asyncIterator]();
  const ask = async (prompt: string): Promise<string> => {
    process.stderr.write(prompt);
    const { done, value } = await lines.next();
    process.stderr.write('\n');
    if (done) throw new VarysError('No password was given, so nothing changed.');
    return value;
  };
  try {
    const password = await ask('Password: ');
    if (password === (await ask('Again: '))) return password;
    throw new VarysError('The two passwords differ, so nothing changed.');
  } finally {
    terminal.close();
  }
}

async function readPassword(fromStdin: boolean): Promise<string> {
  if (!fromStdin && !process.stdin.isTTY) {
    throw new VarysError(
      'There is no terminal to ask on. Pipe the password in, with --password-stdin.',
    );
  }
  const password = !process.stdin.isTTY
    ? (await text(process.stdin)).replace(/\r?\n$/, '')
    : await promptTwice();
  if (/^[^\p{Cc}]{1,1024}$/u.test(password)) return password;
  throw new VarysError('A password is one line of 1 to 1,024 characters.');
}

export async function addUser(
  { usersFile }: Workspace,
  given: string,
  fromStdin: boolean,
): Promise<void> {
  const name = given.normalize();
  if (!/^[^:\s\p{Cc}]{1,64}$/u.test(name))
    throw new VarysError('A user name has up to 64 characters, and no colon or space.');
  const hash = await hashPassword(await readPassword(fromStdin));
  const file = new UsersFile(usersFile);
  const users = file.read();
  file.write(new Map(users).set(name, hash));
  console.log(`${users.has(name) ? 'Changed the password of' : 'Added'} ${name} in ${usersFile}.`);
}

export function removeUser({ usersFile }: Workspace, name: string): void {
  const file = new UsersFile(usersFile);
  const users = new Map(file.read());
  if (!users.delete(name.normalize()))
    throw new VarysError(`There is no user "${name}" in ${usersFile}.`);
  file.write(users);
  const rest = users.size
    ? ''
    : ' No user is left, so the service stays shut, unless it runs with --open.';
  console.log(`Removed ${name}.${rest}`);
}

export function listUsers({ usersFile }: Workspace): void {
  for (const name of new UsersFile(usersFile).read().keys()) console.log(name);
}
