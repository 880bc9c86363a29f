<script>
const { rows } = $props();
</script>

<table class="ledger">
  <tbody>
    {#each rows as row}
      <tr>
        <th scope="row">{row.year}</th>
        {#each row.values as value}<td>{value}</td>{/each}
      </tr>
    {/each}
  </tbody>
</table>
