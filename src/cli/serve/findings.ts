import type { Finding } from '../../audit/findings.ts';
import { renderTag } from '../../core/elements/custom-tags.ts';
import { render } from '../../core/elements/render.ts';
import { css } from '../../tags/extended.ts';
import { b, code, details, li, ol, summary, template } from '../../tags/generated/html.ts';
import { describeWhat, describeWhere } from '../audit-views.ts';

const MOST_SHOWN = 100;

const STYLE = `:host { all: initial }
details { position: fixed; z-index: 2147483647; right: .75rem; bottom: .75rem; box-sizing: border-box;
  max-width: min(30rem, 100vw - 1.5rem); max-height: 45vh; overflow: auto; padding: .5rem .75rem;
  font: 14px/1.4 system-ui; color: #eee; background: #222; border-left: 4px solid #fa3; box-shadow: 0 2px 12px #0006 }
summary { cursor: pointer; font-weight: 600 }
ol { margin: 0; padding: 0; list-style: none }
li { margin-top: .6rem; overflow-wrap: anywhere }
b { color: #fa3 }
code { display: block; font-size: 12px; color: #bbb }`;

/** In a shadow root, so that it and the page do not style each other. Empty if nothing was found. */
export function findingsPanel(findings: readonly Finding[]): string {
  const { length } = findings;
  if (!length) return '';
  const panel = (): void => {
    css(STYLE);
    details({ open: true }, () => {
      summary(
        `Audit: ${length} ${length === 1 ? 'finding' : 'findings'}`,
        length > MOST_SHOWN && `, the first ${MOST_SHOWN} shown`,
      );
      ol(() => {
        for (const finding of findings.slice(0, MOST_SHOWN)) {
          li(
            () => b(finding.code),
            ` ${describeWhat(finding)}`,
            () => code(describeWhere(finding)),
          );
        }
      });
    });
  };
  return render(() =>
    renderTag('caribou-audit', () => template({ shadowrootmode: 'open' }, panel)),
  );
}
