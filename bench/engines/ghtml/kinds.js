import { html } from 'ghtml';
import { each } from './each.js';

const taskItem = (task) => html`
  <li class="!${task.done ? 'task done' : 'task'}" data-id="${task.id}">
    <a href="/tasks/${task.id}">${task.title}</a>
    <span class="owner">${task.owner}</span>
    !${each(task.labels, (label) => html`<small>${label}</small>`)}
  </li>`;

export const tasks = ({ tasks }) => html`<ul class="tasks">!${each(tasks, taskItem)}</ul>`;

const barRow = (bar) => html`
  <div style="display:flex;padding-left:${bar.depth * 12}px">
    <span style="flex:0 0 10rem;font-weight:600">${bar.label}</span>
    <div style="width:${bar.percent}%;background-color:${bar.colour};height:1rem"></div>
  </div>`;

export const bars = ({ bars }) =>
  html`<div style="display:grid;row-gap:4px">!${each(bars, barRow)}</div>`;

function spread(attributes) {
  let markup = '';
  for (const name in attributes) markup += html` !${name}="${attributes[name]}"`;
  return markup;
}

const card = ({ featured, ...rest }, content) => html`
  <article class="!${featured ? 'card featured' : 'card'}"!${spread(rest)}>!${content}</article>`;

const cardBody = (content) => html`<div class="card-body">!${content}</div>`;

const badge = (kind, text) => html`<span class="badge badge-${kind}">${text}</span>`;

const button = ({ variant, active, ...rest }, label) => html`
  <button type="button" class="btn btn-${variant}!${active ? ' active' : ''}"!${spread(rest)}>${label}</button>`;

const memberCard = (member) =>
  card(
    { featured: member.featured, id: `member-${member.id}` },
    cardBody(html`<h3>${member.name}</h3>!${badge(member.role, member.role)}<p>${member.bio}</p>`) +
      button({ variant: 'primary', active: member.invited, 'data-id': member.id }, 'Invite') +
      button({ variant: 'link', name: 'remove', title: member.name }, 'Remove'),
  );

export const team = ({ members }) =>
  html`<section class="team">!${each(members, memberCard)}</section>`;

const blogPost = (post) => html`
  <article>
    <h2>${post.title}</h2>
    <p class="byline">By ${post.author}</p>
    <div class="prose">!${post.html}</div>
  </article>`;

export const blog = ({ posts }) => html`<main>!${each(posts, blogPost)}</main>`;

const envelopeIcon = html`
  <svg class="size-5 flex-none text-gray-400 group-hover:text-gray-600" viewBox="0 0 24 24" fill="none" stroke="currentColor" aria-hidden="true">
    <path stroke-linejoin="round" d="M3.5 6.25c0-.97.78-1.75 1.75-1.75h13.5c.97 0 1.75.78 1.75 1.75v11.5c0 .97-.78 1.75-1.75 1.75H5.25c-.97 0-1.75-.78-1.75-1.75V6.25Z"></path>
    <path stroke-linecap="round" d="m4 7.1 7.05 5.29c.56.42 1.34.42 1.9 0L20 7.1"></path>
  </svg>`;

const chevronIcon = html`
  <svg class="size-5 flex-none text-gray-400 group-hover:text-gray-600" viewBox="0 0 20 20" fill="currentColor" aria-hidden="true">
    <path fill-rule="evenodd" d="M7.3 4.3a1 1 0 0 1 1.4 0l5 5a1 1 0 0 1 0 1.4l-5 5a1 1 0 1 1-1.4-1.4l4.29-4.3L7.3 5.7a1 1 0 0 1 0-1.4Z"></path>
  </svg>`;

const messageRow = (message) => html`
  <li class="relative flex items-center justify-between gap-x-6 px-4 py-5 transition-colors hover:bg-gray-50 sm:px-6">
    !${envelopeIcon}
    <div class="min-w-0 flex-auto space-y-1">
      <p class="!${message.unread ? 'truncate text-sm font-semibold leading-6 text-gray-900 dark:text-white' : 'truncate text-sm font-normal leading-6 text-gray-600 dark:text-gray-300'}">${message.sender}</p>
      <p class="mt-1 line-clamp-1 text-xs leading-5 text-gray-500 dark:text-gray-400">${message.subject}</p>
    </div>
    <a href="/messages/${message.id}" class="group inline-flex items-center gap-x-1.5 rounded-md px-2.5 py-1.5 text-sm font-medium text-gray-900 ring-1 ring-inset ring-gray-300 hover:bg-gray-100 focus-visible:outline-2 focus-visible:outline-offset-2">
      <span>Open</span>
      !${chevronIcon}
    </a>
  </li>`;

export const inbox = ({ messages }) => html`
  <ul class="mx-auto max-w-3xl divide-y divide-gray-200 overflow-hidden rounded-xl bg-white shadow-sm ring-1 ring-gray-900/5">
    !${each(messages, messageRow)}
  </ul>`;

const countryOption = ({ code, name }, chosen) => html`
  <option value="${code}"!${code === chosen ? ' selected' : ''}>${name}</option>`;

const addressFields = (address, countries) => html`
  <fieldset!${address.locked ? ' disabled' : ''}>
    <legend>Address ${address.id}</legend>
    <label for="name-${address.id}">Name</label>
    <input type="text" id="name-${address.id}" name="name-${address.id}" value="${address.name}" required>
    <label for="street-${address.id}">Street</label>
    <input type="text" id="street-${address.id}" name="street-${address.id}" value="${address.street}">
    <select name="country-${address.id}" required>
      !${each(countries, (country) => countryOption(country, address.country))}
    </select>
    <textarea name="notes-${address.id}" rows="3">${address.notes}</textarea>
    <label><input type="checkbox" name="gift-${address.id}"!${address.gift ? ' checked' : ''}>Gift</label>
  </fieldset>`;

export const order = ({ addresses, countries }) => html`
  <form method="post" action="/order">
    !${each(addresses, (address) => addressFields(address, countries))}
    <button type="submit">Save</button>
  </form>`;

const cell = (value) => html`<td>${value}</td>`;

const ledgerRow = (row) =>
  html`<tr><th scope="row">${row.year}</th>!${each(row.values, cell)}</tr>`;

export const ledger = ({ rows }) =>
  html`<table class="ledger"><tbody>!${each(rows, ledgerRow)}</tbody></table>`;

const tile = ({ x, y }) =>
  html`<div class="tile" style="left:${x.toFixed(2)}px;top:${y.toFixed(2)}px"></div>`;

export const spiral = ({ tiles }) => html`<div id="wrapper">!${each(tiles, tile)}</div>`;

const entryRow = (entry) => html`<tr><td>${entry.id}</td><td>${entry.name}</td></tr>`;

export const entries = ({ entries }) =>
  html`<table><tbody>!${each(entries, entryRow)}</tbody></table>`;
