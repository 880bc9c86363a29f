<script>
const { messages } = $props();
</script>

<ul class="mx-auto max-w-3xl divide-y divide-gray-200 overflow-hidden rounded-xl bg-white shadow-sm ring-1 ring-gray-900/5">
  {#each messages as message}
    <li class="relative flex items-center justify-between gap-x-6 px-4 py-5 transition-colors hover:bg-gray-50 sm:px-6">
      <svg class="size-5 flex-none text-gray-400 group-hover:text-gray-600" viewBox="0 0 24 24" fill="none" stroke="currentColor" aria-hidden="true">
        <path stroke-linejoin="round" d="M3.5 6.25c0-.97.78-1.75 1.75-1.75h13.5c.97 0 1.75.78 1.75 1.75v11.5c0 .97-.78 1.75-1.75 1.75H5.25c-.97 0-1.75-.78-1.75-1.75V6.25Z"></path>
        <path stroke-linecap="round" d="m4 7.1 7.05 5.29c.56.42 1.34.42 1.9 0L20 7.1"></path>
      </svg>
      <div class="min-w-0 flex-auto space-y-1">
        <p class={message.unread ? 'truncate text-sm font-semibold leading-6 text-gray-900 dark:text-white' : 'truncate text-sm font-normal leading-6 text-gray-600 dark:text-gray-300'}>{message.sender}</p>
        <p class="mt-1 line-clamp-1 text-xs leading-5 text-gray-500 dark:text-gray-400">{message.subject}</p>
      </div>
      <a href="/messages/{message.id}" class="group inline-flex items-center gap-x-1.5 rounded-md px-2.5 py-1.5 text-sm font-medium text-gray-900 ring-1 ring-inset ring-gray-300 hover:bg-gray-100 focus-visible:outline-2 focus-visible:outline-offset-2">
        <span>Open</span>
        <svg class="size-5 flex-none text-gray-400 group-hover:text-gray-600" viewBox="0 0 20 20" fill="currentColor" aria-hidden="true">
          <path fill-rule="evenodd" d="M7.3 4.3a1 1 0 0 1 1.4 0l5 5a1 1 0 0 1 0 1.4l-5 5a1 1 0 1 1-1.4-1.4l4.29-4.3L7.3 5.7a1 1 0 0 1 0-1.4Z"></path>
        </svg>
      </a>
    </li>
  {/each}
</ul>
