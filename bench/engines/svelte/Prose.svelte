<script>
const { title, chapters } = $props();
</script>

<article>
  <h1>{title}</h1>
  {#each chapters as chapter}
    <section>
      <h2>{chapter.heading}</h2>
      {#each chapter.paragraphs as paragraph}
        <p>{paragraph}</p>
      {/each}
    </section>
  {/each}
</article>
