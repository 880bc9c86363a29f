import { show, showParent, Template } from 'caribou';
import { div } from 'caribou/html';
import { expect, test } from 'vitest';
import { thrown } from '../support/errors.js';

class Base extends Template {
  page() {
    return 'base page';
  }
  heading() {
    return 'base heading';
  }
  card(block) {
    div(block);
  }
}

class Middle extends Base {
  heading() {
    showParent();
  }
  card(block) {
    div(block);
  }
  top() {
    this.heading();
  }
}

test.each([
  [
    "In place of this.heading(), write show('heading')",
    class extends Middle {
      page() {
        this.top();
      }
    },
  ],
  [
    'In place of super.heading(), write showParent()',
    class extends Middle {
      page() {
        show('heading');
      }
      heading() {
        super.heading();
      }
    },
  ],
  [
    'a block that "page" handed to "card"',
    class extends Middle {
      page() {
        show('card', () => showParent());
      }
    },
  ],
])('showParent never prints another template’s parent: %s', (message, Class) => {
  expect(thrown(() => new Class().render()).message).toContain(message);
});

test('showParent works beside direct calls of methods that do not use it', () => {
  class Page extends Middle {
    page() {
      this.card(() => showParent());
      // Not this.heading(), which calls showParent.
      show('heading');
    }
  }
  expect(new Page().render()).toBe('<div>base page</div>base heading');
});
