// A `bou` file that exports is a module, and so runs once, before there is a view to declare.
import { showFrom } from '../template/show.ts';
import type { Keywords } from './definition.ts';

/** Keywords that note their calls, and `replay`, which repeats those with the real ones. */
export function recordKeywords(): Keywords & { replay(keywords: Keywords): void } {
  const calls: { keyword: 'has' | 'template' | 'options'; args: unknown[]; site: Error }[] = [];
  return {
    show: showFrom(''),
    has: (...args) => void calls.push({ keyword: 'has', args, site: new Error() }),
    template: (...args) => void calls.push({ keyword: 'template', args, site: new Error() }),
    options: (...args) => void calls.push({ keyword: 'options', args, site: new Error() }),
    replay(keywords) {
      for (const { keyword, args, site } of calls) {
        try {
          Reflect.apply(keywords[keyword], keywords, args);
        } catch (error) {
          // The mistake is where the file made the call.
          if (error instanceof Error) error.stack = `${error}${site.stack?.replace(/^.*/, '')}`;
          throw error;
        }
      }
    },
  };
}
