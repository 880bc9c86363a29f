<script>
const { rows } = $props();
</script>

<table>
  <thead><tr><th>id</th><th>message</th></tr></thead>
  <tbody>
    {#each rows as row}
      <tr><td>{row.id}</td><td>{row.message}</td></tr>
    {/each}
  </tbody>
</table>
