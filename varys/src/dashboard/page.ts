import { show, Template } from 'caribou';
import { cssInclude, doctype, favicon } from 'caribou/extended';
import { a, body, h1, head, header, html, main, meta, nav, p, title } from 'caribou/html';

const REFRESH_SECONDS = 30;

/** The frame of every page. A subclass gives `heading` and `inner`. */
export class Page<Props extends object> extends Template<Props> {
  page(): void {
    doctype();
    html({ lang: 'en' }, () => {
      head(() => {
        meta({ charset: 'utf-8' });
        meta({ name: 'viewport', content: 'width=device-width, initial-scale=1' });
        show('refresh');
        title(() => show('heading'), ' · Varys');
        favicon('/dashboard/icon.svg');
        cssInclude('/dashboard/style.css');
      });
      body(() => {
        header(() => {
          a({ class: 'brand', href: '/' }, 'Varys');
          nav(() =>
            ['history', 'metrics', 'openapi.json'].map((path) => a({ href: `/${path}` }, path)),
          );
        });
        main(() => show('inner'));
      });
    });
  }

  refresh(): void {
    meta({ 'http-equiv': 'refresh', content: REFRESH_SECONDS });
  }
}

export class ProblemPage extends Page<{ message: string }> {
  heading(): string {
    return 'Not available';
  }

  // It may be the answer to a form, whose address cannot be loaded again.
  override refresh(): void {}

  inner(): void {
    h1(this.heading());
    p(this.props.message);
  }
}
