// Kita escapes text only in elements marked `safe`.

function card(product) {
  return (
    <article class={product.onSale ? 'card sale' : 'card'} data-id={product.id}>
      <a href={`/products/${product.slug}`}>
        <img src={product.image} alt={product.name} loading="lazy" />
        <h2 safe>{product.name}</h2>
      </a>
      <p safe>{product.summary}</p>
      <p class="price" safe>{`$${product.price}`}</p>
      <ul class="tags">
        {product.tags.map((tag) => (
          <li>
            <a href={`/tags/${tag.id}`} safe>
              {tag.name}
            </a>
          </li>
        ))}
      </ul>
    </article>
  );
}

export function cards({ title, products }) {
  return (
    <main>
      <h1 safe>{title}</h1>
      {products.map(card)}
    </main>
  );
}

export function prose({ title, chapters }) {
  return (
    <article>
      <h1 safe>{title}</h1>
      {chapters.map((chapter) => (
        <section>
          <h2 safe>{chapter.heading}</h2>
          {chapter.paragraphs.map((paragraph) => (
            <p safe>{paragraph}</p>
          ))}
        </section>
      ))}
    </article>
  );
}

export function fortunes({ rows }) {
  return (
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
            <td safe>{row.message}</td>
          </tr>
        ))}
      </tbody>
    </table>
  );
}
