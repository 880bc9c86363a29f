// Parts that several views share are plain functions.
import { attr } from 'caribou';
import { del, li, p, strong, ul } from 'caribou/html';
import { circle, path, rect, svg } from 'caribou/svg';
import type { Product } from './product.ts';

const dollars = new Intl.NumberFormat('en', {
  style: 'currency',
  currency: 'USD',
  maximumFractionDigits: 0,
});

export function price(product: Product): void {
  p({ class: 'price' }, () => {
    strong(dollars.format(product.price));
    if (!product.was) return;
    attr('+class', 'sale');
    del(dollars.format(product.was));
  });
}

export function tagList(product: Product): void {
  ul({ class: 'tags' }, () => {
    for (const tag of product.tags) li(tag);
    if (product.stock === 0) li({ class: 'alert' }, 'sold out');
    else if (product.stock < 5) li({ class: 'alert' }, `only ${product.stock} left`);
  });
}

/** A landscape in the product's colour, in place of a photograph. */
export function picture({ hue }: Product): void {
  const shade = (lightness: number): string => `hsl(${hue} 45% ${lightness}%)`;
  const peak = 40 + (hue % 90);
  svg({ viewBox: '0 0 240 140', 'aria-hidden': true }, () => {
    rect({ width: 240, height: 140, fill: shade(86) });
    circle({ cx: 230 - peak / 2, cy: 38, r: 16, fill: shade(96) });
    path({ d: `M0 110L${peak} 38l44 46 30-24L240 112V140H0z`, fill: shade(58) });
    path({ d: `M0 124L${200 - peak} 84l52 30L240 98V140H0z`, fill: shade(34) });
  });
}
