<script>
const { title, products } = $props();
</script>

<main>
  <h1>{title}</h1>
  {#each products as product}
    <article class={product.onSale ? 'card sale' : 'card'} data-id={product.id}>
      <a href="/products/{product.slug}">
        <img src={product.image} alt={product.name} loading="lazy">
        <h2>{product.name}</h2>
      </a>
      <p>{product.summary}</p>
      <p class="price">${product.price}</p>
      <ul class="tags">
        {#each product.tags as tag}
          <li><a href="/tags/{tag.id}">{tag.name}</a></li>
        {/each}
      </ul>
    </article>
  {/each}
</main>
