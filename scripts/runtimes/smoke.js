// Runs on every runtime, so it uses nothing but the language and Web APIs.
import {
  attr,
  defer,
  each,
  render,
  renderAsync,
  renderBytes,
  renderStream,
  Template,
} from 'caribou';
import { json } from 'caribou/extended';
import { a, b, li, p, ul } from 'caribou/html';
import { jsx } from 'caribou/jsx-runtime';
import views from './dist/views.js';

const later = (value) => new Promise((resolve) => setTimeout(resolve, 1, value));
const textOf = (body) => new Response(body).text();
const long = (text) => text.repeat(40_000);

class Greeting extends Template {
  page() {
    b(this.props.name, () => attr('+class', 'name'));
  }
}

const product = { slug: 's', name: 'A & B', price: 1, stock: 9, hue: 1, tags: [], summary: 'é' };
const list = () => ul(() => each([later(1), later(2)], (item) => defer(item, (n) => li(n))));

const CASES = [
  [
    'escaping',
    () => render(() => p({ title: '"' }, '<é😀\ud800')),
    '<p title="&quot;">&lt;é😀\ufffd</p>',
  ],
  [
    'guards',
    () => render(() => [a({ href: 'javascript:x' }), json('<')]),
    '<a href="about:invalid#unsafe-url"></a><script type="application/json">"\\u003c"</script>',
  ],
  ['long ASCII', () => render(long('some words & ')), long('some words &amp; ')],
  ['long Unicode', () => render(long('\ufeffa日😀<')), long('\ufeffa日😀&lt;')],
  ['bytes', () => textOf(renderBytes(long('é<'))), long('é&lt;')],
  ['classes', () => new Greeting({ name: 'x' }).render(), '<b class="name">x</b>'],
  ['JSX', () => render(jsx('i', { children: 1 })), '<i>1</i>'],
  ['waits', () => renderAsync(list), '<ul><li>1</li><li>2</li></ul>'],
  ['streams', () => textOf(renderStream(list)), '<ul><li>1</li><li>2</li></ul>'],
  [
    'built views',
    async () => /<h2>.*?<\/h2>/.exec(await views.render('index', { products: [product] }))[0],
    '<h2><a href="/products/s">A &amp; B</a></h2>',
  ],
  [
    'outlets and forms in built views',
    async () => {
      const page = await views.render('checkout', { product, formId: 'f', values: { note: '<é' } });
      return page.match(/(?<=<title>)[^·]*|form\.css|[^>]+(?=<\/textarea>)/g).join('|');
    },
    'Order: A &amp; B |form.css|&lt;é',
  ],
];

for (const [name, run, expected] of CASES) {
  const actual = await run();
  if (actual !== expected) throw new Error(`${name}: got ${actual.slice(0, 200)}`);
}
console.log(`${CASES.length} passed, 0 failed`);
