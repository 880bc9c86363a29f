// The parts of the checkout that change while it is open. The view prints them, and htmx asks for them again.
import { urlFor } from 'caribou';
import { a, p, strong } from 'caribou/html';
import { dollars } from './money.ts';
import { type Order, Quantity } from './orders.ts';
import type { Product } from './product.ts';

export function total({ price }: Product, typed: unknown) {
  const { data: quantity } = Quantity.safeParse(typed);
  if (!quantity) return p('Enter a quantity to see the total.');
  return p(
    () => strong(`Total: ${dollars(quantity * price)}`),
    ` for ${quantity} × ${dollars(price)}`,
  );
}

export function alreadyPlaced({ number }: Order) {
  const link = () => a({ href: urlFor(`/account/orders/${number}`) }, `order ${number}`);
  return p(
    { class: 'placed' },
    'You have placed ',
    link,
    ' with this form. If you change it and send it again, that is a new order.',
  );
}
