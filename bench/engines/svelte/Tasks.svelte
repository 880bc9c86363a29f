<script>
const { tasks } = $props();
</script>

<ul class="tasks">
  {#each tasks as task}
    <li class={task.done ? 'task done' : 'task'} data-id={task.id}>
      <a href="/tasks/{task.id}">{task.title}</a>
      <span class="owner">{task.owner}</span>
      {#each task.labels as label}<small>{label}</small>{/each}
    </li>
  {/each}
</ul>
