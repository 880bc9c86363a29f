import { z } from 'zod';
import type { Product } from './product.ts';

export const COUNTRIES = ['Canada', 'Finland', 'Greenland', 'Iceland', 'Norway'] as const;
export const DELIVERIES = { post: 'Post, in a week', air: 'Air, in two days' };

const filled = (message: string) => z.string(message).trim().min(1, message);

export const Quantity = z.coerce
  .number('Enter a number.')
  .int('Enter a whole number.')
  .min(1, 'Order at least one.');

/** What the checkout form must hold, for a product with `stock` left. */
export const checkoutSchema = (stock: number) =>
  z.object({
    quantity: Quantity.max(stock, `We have only ${stock} left.`),
    email: z.email('Enter an e-mail address.'),
    address: z.object({
      name: filled('Enter a name.'),
      street: filled('Enter a street.'),
      city: filled('Enter a town or city.'),
      country: z.enum(COUNTRIES, 'Choose a country.'),
    }),
    delivery: z.enum(['post', 'air'], 'Choose a delivery.'),
    gift: z.stringbool().default(false),
    note: z
      .string()
      // A line break is one character as it is typed, and two as it is sent.
      .overwrite((note) => note.replaceAll('\r\n', '\n').trim())
      .max(200, 'Keep the note to 200 characters.')
      .default(''),
  });

export interface Order extends z.output<ReturnType<typeof checkoutSchema>> {
  number: number;
  product: Product;
  /** Which copy of the checkout form placed it. */
  formId: string;
  /** All that the form sent, by which a repeat is known. */
  sent: string;
}
