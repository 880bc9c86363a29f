export interface Product {
  slug: string;
  name: string;
  category: string;
  price: number;
  /** The price before a sale. */
  was?: number;
  stock: number;
  hue: number;
  tags: string[];
  summary: string;
  /** Markdown. */
  details: string;
}
