<script>
const { members } = $props();
</script>

{#snippet card({ featured, ...rest }, member)}
  <article class={{ card: true, featured }} {...rest}>
    <div class="card-body">
      <h3>{member.name}</h3>
      {@render badge(member.role, member.role)}
      <p>{member.bio}</p>
    </div>
    {@render button({ variant: 'primary', active: member.invited, 'data-id': member.id }, 'Invite')}{@render button({ variant: 'link', name: 'remove', title: member.name }, 'Remove')}
  </article>
{/snippet}

{#snippet badge(kind, text)}
  <span class="badge badge-{kind}">{text}</span>
{/snippet}

{#snippet button({ variant, active, ...rest }, label)}
  <button type="button" class={['btn', `btn-${variant}`, { active }]} {...rest}>{label}</button>
{/snippet}

<section class="team">
  {#each members as member}{@render card({ featured: member.featured, id: `member-${member.id}` }, member)}{/each}
</section>
