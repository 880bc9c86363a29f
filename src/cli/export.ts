import { fail } from '../core/errors.ts';
import { Crawl } from './export/crawl.ts';
import { Folder } from './export/folder.ts';
import { isServerFile, Server } from './export/server.ts';
import { Site } from './export/site.ts';

interface ExportFlags {
  readonly output: string;
  readonly path?: readonly string[];
  readonly site?: string;
  readonly limit: string;
}

const MOST_LISTED = 50;

const counted = (count: number, noun: string) => `${count} ${noun}${count === 1 ? '' : 's'}`;

function listed(lines: readonly string[]): string {
  const more = lines.length - MOST_LISTED;
  const shown = lines.toSorted().slice(0, MOST_LISTED);
  return [...shown, ...(more > 0 ? [`and ${more} more`] : [])].map((l) => `\n  ${l}`).join('');
}

export async function exportCommand(source: string, flags: ExportFlags): Promise<void> {
  if (!/^[1-9]\d*$/.test(flags.limit))
    fail('INVALID_OPTION', `--limit takes a whole number above 0, not "${flags.limit}".`);
  const server = isServerFile(source) ? await Server.of(source) : undefined;
  const site = new Site(server?.origin ?? source, flags.site);
  const starts = ['/', ...(flags.path ?? [])].map((path) => site.start(path));
  const folder = new Folder(flags.output);
  const crawl = new Crawl(site, folder, Number(flags.limit));

  let progress: NodeJS.Timeout | undefined;
  const end = (): void => {
    clearInterval(progress);
    server?.stop();
    folder.close();
  };
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) {
    process.once(signal, () => {
      end();
      process.kill(process.pid, signal);
    });
  }
  try {
    await server?.start();
    console.error(`Reading ${site.origin}`);
    progress = setInterval(() => console.error(crawl.progress), 1000);
    const problems = await crawl.run(starts);
    if (problems.length) {
      fail(
        'INVALID_CONTENT',
        `The export found ${counted(problems.length, 'problem')}, so ${flags.output} is unchanged.${listed(problems)}`,
      );
    }
    folder.publish();
  } finally {
    end();
  }

  const { pages, others } = folder.counts;
  console.log(
    `Exported ${counted(pages, 'page')} and ${counted(others, 'other file')} to ${flags.output}.`,
  );
  const forms = Array.from(crawl.forms, ([form, page]) => `${form}, on ${page}`);
  if (forms.length) console.log(`These forms need a server:${listed(forms)}`);
}
