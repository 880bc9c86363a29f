import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { attr, renderBytes, role, show, Template } from 'caribou';
import { doctype } from 'caribou/extended';
import { article, body, h1, h2, head, html, meta, p, title } from 'caribou/html';

const layout = role({
  page() {
    doctype();
    html({ lang: 'en' }, () => {
      head(() => [meta({ charset: 'utf-8' }), title('Caribou Outfitters')]);
      body(() => [h1('Caribou Outfitters'), show('inner')]);
    });
  },
});

class Catalogue extends Template.with(layout) {
  inner() {
    for (const product of this.props.products) show('card', product);
  }
  card(product) {
    article(() => {
      if (product.was) attr('+class', 'sale');
      h2(product.name);
      p(product.summary);
    });
  }
}

const products = JSON.parse(readFileSync(new URL('products.json', import.meta.url), 'utf8'));
const page = new URL('dist/index.html', import.meta.url);
mkdirSync(new URL('.', page), { recursive: true });
writeFileSync(page, renderBytes(new Catalogue({ products }, { indent: true }).block()));
console.log(`Open ${page}`);
