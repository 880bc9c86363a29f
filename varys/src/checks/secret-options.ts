// The options that take a secret only because of the program that they are given to.
import { basename } from 'node:path';

/** Each matches an option up to its value. */
const OPTIONS = new Map(
  Object.entries({
    'check_curl check_http': /^-[ab]/,
    'check_disk_smb check_mysql check_mysql_query check_pgsql check_radius': /^-p/,
    'check_ldap check_ldaps check_smtp': /^-P/,
    check_nt: /^-s/,
    check_snmp: /^-[ACX]/,
    curl: /^(?:-[46fgGiIkLnNqsSv]*[buU]|--(?:proxy-)?user(?:=|$))/,
    // Alone, their -p asks for the password.
    'mariadb mariadb-admin mariadb-dump mysql mysqladmin mysqlcheck mysqldump': /^-p(?=.)/,
    'redis-cli': /^-a/,
  }).flatMap(([programs, option]) => programs.split(' ').map((name) => [name, option] as const)),
);

/** Reads a command word by word. Its program may follow a wrapper such as sudo. */
export class Command {
  readonly #options = new Set<RegExp>();

  /** The option that the word begins with, if it takes a secret. Otherwise ''. */
  read(word: string): string {
    for (const option of this.#options) {
      const match = option.exec(word);
      if (match) return match[0];
    }
    const option = OPTIONS.get(basename(word));
    if (option) this.#options.add(option);
    return '';
  }
}

/** It goes on through quotes, which may hold a command of their own. */
const TOKEN = /\\.|&&|["';|]|[^\s"';|&(`\\]+/g;
const VALUE = /((?:[ \t]|\\\n)*)((?:"(?:\\.|[^"\\])*"|'[^']*'|\\.|[^\s"';|])+|["']\S+)/y;

/** A line for a shell, with what `hide` gives in place of each such option's value. */
export function maskCommands(text: string, hide: (secret: string) => string): string {
  let [masked, done, quote, command] = ['', 0, '', new Command()];
  for (const { 0: token, index } of text.matchAll(TOKEN)) {
    if (index < done) continue;
    if (/^["']/.test(token)) quote = quote === token ? '' : quote || token;
    if (!quote && /^[;|&]/.test(token)) command = new Command();
    // A value in quotes may be joined to its option.
    const joined = /^["'\\]/.exec(text.charAt(index + token.length))?.[0] ?? '';
    const option = command.read(token.startsWith('-') ? token + joined : token);
    if (!option) continue;
    const start = index + option.length;
    VALUE.lastIndex = start;
    const [, gap, value] = VALUE.exec(text) ?? [];
    if (!value) continue;
    masked += text.slice(done, start) + gap + hide(value);
    done = VALUE.lastIndex;
  }
  return masked + text.slice(done);
}
