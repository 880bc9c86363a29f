<script>
const { tiles } = $props();
</script>

<div id="wrapper">
  {#each tiles as { x, y }}
    <div class="tile" style="left:{x.toFixed(2)}px;top:{y.toFixed(2)}px"></div>
  {/each}
</div>
