import { into, outlet, raw, show, Template } from 'caribou';
import { cssInclude, doctype, favicon } from 'caribou/extended';
import {
  a,
  body,
  footer,
  h1,
  head,
  header,
  html,
  main,
  meta,
  nav,
  noscript,
  p,
  script,
  span,
  style,
  title,
} from 'caribou/html';
import { linkTo, PATHS, type Query } from './links.ts';
import { REFRESH_SCRIPT, REFRESH_SECONDS } from './refresh.ts';
import { FRAME_STYLES } from './styles/index.ts';
import { zone } from './times.ts';

const SECTIONS = {
  Overview: PATHS.overview,
  Incidents: PATHS.incidents,
  Uptime: PATHS.uptime,
  History: PATHS.history,
};

/** The frame of every page. A subclass gives `inner`, which calls `heading`. */
export class Page<Props extends object> extends Template<Props> {
  /** Where the page is served. */
  path(): string {
    return '';
  }

  page(): void {
    doctype();
    html({ lang: 'en' }, () => {
      head(() => {
        meta({ charset: 'utf-8' });
        meta({ name: 'viewport', content: 'width=device-width, initial-scale=1' });
        outlet('head');
        title(() => outlet('title'), ' · Varys');
        favicon('/dashboard/icon.svg');
        this.styles();
      });
      body(() => {
        header(() => {
          a({ class: 'brand', href: '/' }, 'Varys');
          nav({ 'aria-label': 'Pages' }, () => {
            for (const [name, href] of Object.entries(SECTIONS))
              a({ href, 'aria-current': href === this.path() ? 'page' : undefined }, name);
          });
        });
        outlet('notice');
        main({ 'data-varys': '' }, () => show('inner'));
        footer(() => {
          this.zoneNote();
          outlet('footer');
          for (const path of ['metrics', 'openapi.json']) a({ href: `/${path}` }, path);
        });
      });
    });
  }

  styles(): void {
    cssInclude('/dashboard/style.css');
  }

  zoneNote(): void {
    span(`Times are in ${zone.get()}.`);
  }

  heading(text: string): void {
    into('title', text);
    h1(text);
  }

  reload(): void {
    meta({ 'http-equiv': 'refresh', content: REFRESH_SECONDS });
  }

  /** Without JavaScript a reload closes what the reader has unfolded, so it can be paused. */
  keepFresh(query: Query): void {
    const isPaused = query.refresh === 'off';
    const href = linkTo(this.path(), { ...query, refresh: isPaused ? undefined : 'off' });
    into('footer', () =>
      a({ href }, `${isPaused ? 'Resume' : 'Pause'} reloading every ${REFRESH_SECONDS} s`),
    );
    if (isPaused) return;
    into('head', () => {
      noscript(() => this.reload());
      script({ type: 'module' }, () => raw(REFRESH_SCRIPT));
    });
    into('notice', () =>
      p(
        { class: 'lost card silent down', role: 'alert', hidden: true },
        'Varys does not answer, so what stands below is out of date.',
      ),
    );
  }
}

export class ProblemPage extends Page<{ message: string; isPassing: boolean }> {
  /** It shows no time. */
  override zoneNote(): void {}

  /** Whoever is refused this page is refused the style sheet too. */
  override styles(): void {
    style(() => raw(FRAME_STYLES));
  }

  inner(): void {
    this.heading('Not available');
    p(this.props.message);
    if (!this.props.isPassing) return;
    into('head', () => this.reload());
    p({ class: 'empty' }, `This page tries again every ${REFRESH_SECONDS} s.`);
  }
}
