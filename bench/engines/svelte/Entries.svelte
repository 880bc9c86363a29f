<script>
const { entries } = $props();
</script>

<table>
  <tbody>
    {#each entries as entry}
      <tr><td>{entry.id}</td><td>{entry.name}</td></tr>
    {/each}
  </tbody>
</table>
