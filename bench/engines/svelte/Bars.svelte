<script>
const { bars } = $props();
</script>

<div style="display:grid;row-gap:4px">
  {#each bars as bar}
    <div style="display:flex;padding-left:{bar.depth * 12}px">
      <span style="flex:0 0 10rem;font-weight:600">{bar.label}</span>
      <div style="width:{bar.percent}%;background-color:{bar.colour};height:1rem"></div>
    </div>
  {/each}
</div>
