import { UNSAFE_URL } from '../core/attributes/url-guard.ts';
import { writeContent } from '../core/elements/content.ts';
import { BLOCK_OPTIONS, withBlockOptions } from '../core/elements/options.ts';
import { enter, out, surroundings, WATCHED, XML } from '../core/state.ts';
import { WATCHER } from '../core/watcher.ts';
import { LIST_BOXES } from '../forms/filler.ts';
import { Call, CallLog, withoutTagEnd } from './calls.ts';
import type { Finding, Problem } from './findings.ts';
import { duplicateIds, Ids } from './ids.ts';
import { unlabelled } from './labels.ts';
import { misnested } from './nesting.ts';
import { describeFirst, placeOf } from './places.ts';
import { type PrintedElement, readPrinted } from './printed-tree.ts';
import { danglingReferences } from './references.ts';
import { missingMaps, wrongTargets } from './targets.ts';
import { invalidWaivers, isWaived } from './waivers.ts';

function* guarded(element: PrintedElement, call: Call | undefined): Iterable<Problem> {
  const code = 'GUARDED';
  for (const [name, value] of element.attributes) {
    if (value !== UNSAFE_URL) continue;
    const message = `The ${name} of <${element.name}> could run code, and was replaced. Correct the URL, or wrap one that you wrote in trusted(…).`;
    yield { code, element, message };
  }
  for (const property of call?.leftOut ?? []) {
    const message = `The value of ${property} in the style of <${element.name}> could reach outside its declaration, and was left out. Correct it, or wrap one that you wrote in trusted(…).`;
    yield { code, element, message };
  }
}

/** Reports a list once, at the first of its boxes. */
function* lostValues(
  element: PrintedElement,
  call: Call | undefined,
  seen: Set<object>,
): Iterable<Problem> {
  const field = call && LIST_BOXES.get(call);
  if (!field || seen.has(field)) return;
  seen.add(field);
  const count = field.rest().length;
  if (!count) return;
  const message = `No control shows ${count} of the values for ${JSON.stringify(field.name)}, so submitting the form would lose them. Print a control for each, or join them into one text.`;
  yield { code: 'LOST_VALUE', element, message };
}

/** One audit: render what `watch` gives, and hand the result to `finish`. */
export class Inspection {
  readonly #log = new CallLog();
  readonly #root = new Call(this.#log);
  #isXml = false;

  watch(content: unknown): () => void {
    const watched = (): void => {
      const outer = surroundings();
      this.#isXml = !!(out.mode & XML);
      enter({ ...outer, mode: outer.mode | WATCHED, scope: WATCHER.set(this.#root) });
      try {
        writeContent(content);
      } finally {
        enter(outer);
      }
    };
    return Object.assign(watched, { [BLOCK_OPTIONS]: withBlockOptions(content) });
  }

  finish(marked: string): { html: string; findings: Finding[] } {
    const log = this.#log;
    const { html, calls } = log.removeMarks(marked);
    const page = readPrinted(html, this.#isXml);
    const nearest = new Map<PrintedElement | undefined, Call>();
    const problems: Problem[] = [];
    const lists = new Set<object>();
    for (const element of page.elements) {
      const tag = withoutTagEnd(html.slice(element.start, element.end));
      const own = calls.get(element.start) ?? log.nextUnmarked(tag);
      nearest.set(element, own ?? nearest.get(element.parent) ?? this.#root);
      problems.push(...guarded(element, own), ...lostValues(element, own, lists));
    }
    const ids = new Ids(page, log.outside.id);
    const findings = [
      ...(this.#isXml ? [] : misnested(html, page)),
      ...duplicateIds(page, ids),
      ...danglingReferences(page, ids),
      ...wrongTargets(page, ids),
      ...missingMaps(page, log.outside.map),
      ...problems,
      ...unlabelled(page, ids, log.outside.for),
      ...invalidWaivers(page),
    ]
      .filter((problem) => !isWaived(problem, nearest.get(problem.element)?.waivers() ?? []))
      .sort((one, other) => one.element.start - other.element.start)
      .map(({ code, element, message, other }): Finding => {
        const call = nearest.get(element) ?? this.#root;
        return {
          code,
          message: other ? message + describeFirst(nearest.get(other), call) : message,
          place: placeOf(call),
          path: call.path,
        };
      });
    return { html, findings };
  }
}
