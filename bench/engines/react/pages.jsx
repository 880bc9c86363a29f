// A card is a plain call, which costs less than a component. Static markup needs no keys.
import { renderToStaticMarkup } from 'react-dom/server';

function card(product) {
  return (
    <article className={product.onSale ? 'card sale' : 'card'} data-id={product.id}>
      <a href={`/products/${product.slug}`}>
        <img src={product.image} alt={product.name} loading="lazy" />
        <h2>{product.name}</h2>
      </a>
      <p>{product.summary}</p>
      <p className="price">{`$${product.price}`}</p>
      <ul className="tags">
        {product.tags.map((tag) => (
          <li>
            <a href={`/tags/${tag.id}`}>{tag.name}</a>
          </li>
        ))}
      </ul>
    </article>
  );
}

export function cards({ title, products }) {
  return renderToStaticMarkup(
    <main>
      <h1>{title}</h1>
      {products.map(card)}
    </main>,
  );
}

export function prose({ title, chapters }) {
  return renderToStaticMarkup(
    <article>
      <h1>{title}</h1>
      {chapters.map((chapter) => (
        <section>
          <h2>{chapter.heading}</h2>
          {chapter.paragraphs.map((paragraph) => (
            <p>{paragraph}</p>
          ))}
        </section>
      ))}
    </article>,
  );
}

export function fortunes({ rows }) {
  return renderToStaticMarkup(
    <table>
      <thead>
        <tr>
          <th>id</th>
          <th>message</th>
        </tr>
      </thead>
      <tbody>
        {rows.map((row) => (
          <tr>
            <td>{row.id}</td>
            <td>{row.message}</td>
          </tr>
        ))}
      </tbody>
    </table>,
  );
}
