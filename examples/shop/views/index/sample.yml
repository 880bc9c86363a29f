products:
  - { slug: tent, name: Tent, price: 349, was: 420, stock: 4, hue: 28, tags: [dome], summary: Dry. }
  - { slug: mug, name: Mug, price: 24, stock: 0, hue: 196, tags: [wood], summary: Holds tea. }
