import { attr } from 'caribou';
import { a, li, small, span, ul } from 'caribou/html';

export function tasks({ tasks }) {
  ul(() => {
    attr('class', 'tasks');
    for (const task of tasks) {
      li(() => {
        attr({ class: 'task', 'data-id': task.id });
        if (task.done) attr('+class', 'done');
        a(() => {
          attr('href', `/tasks/${task.id}`);
          return task.title;
        });
        span(() => {
          attr('class', 'owner');
          return task.owner;
        });
        for (const label of task.labels) small(label);
      });
    }
  });
}

function identify(record) {
  attr('data-id', record.id);
}

function linkTo(collection, record) {
  attr({ href: `/${collection}/${record.id}` });
}

/** The same page, with attributes that come from helpers and after content. */
export function tasksWithHelpers({ tasks }) {
  ul({ class: 'tasks' }, () => {
    for (const task of tasks) {
      li({ class: 'task' }, () => {
        identify(task);
        a(() => {
          linkTo('tasks', task);
          return task.title;
        });
        span({ class: 'owner' }, task.owner);
        for (const label of task.labels) small(label);
        if (task.done) attr('+class', 'done');
      });
    }
  });
}
