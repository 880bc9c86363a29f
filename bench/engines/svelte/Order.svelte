<script>
const { addresses, countries } = $props();
</script>

<form method="post" action="/order">
  {#each addresses as address}
    <fieldset disabled={address.locked}>
      <legend>Address {address.id}</legend>
      <label for="name-{address.id}">Name</label>
      <input type="text" id="name-{address.id}" name="name-{address.id}" value={address.name} required>
      <label for="street-{address.id}">Street</label>
      <input type="text" id="street-{address.id}" name="street-{address.id}" value={address.street}>
      <select name="country-{address.id}" required>
        {#each countries as { code, name }}
          <option value={code} selected={code === address.country}>{name}</option>
        {/each}
      </select>
      <textarea name="notes-{address.id}" rows="3">{address.notes}</textarea>
      <label><input type="checkbox" name="gift-{address.id}" checked={address.gift}>Gift</label>
    </fieldset>
  {/each}
  <button type="submit">Save</button>
</form>
