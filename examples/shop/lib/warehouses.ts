import { setTimeout as sleep } from 'node:timers/promises';
import type { Product } from './product.ts';

export interface Warehouse {
  name: string;
  load(signal: AbortSignal): Promise<Product[]>;
}

const DELAYS = { Yellowknife: 1500, Tromsø: 400, Nuuk: 900 };

/** Stand-ins for slow services, each of which knows the stock of some products. */
export function warehousesFor(products: Product[]): Warehouse[] {
  return Object.entries(DELAYS).map(([name, delay], index) => ({
    name,
    load: (signal) =>
      sleep(
        delay,
        products.filter((_, position) => position % 3 === index),
        { signal },
      ),
  }));
}
