<script>
const { posts } = $props();
</script>

<main>
  {#each posts as post}
    <article>
      <h2>{post.title}</h2>
      <p class="byline">By {post.author}</p>
      <div class="prose">{@html post.html}</div>
    </article>
  {/each}
</main>
