orders:
  - { number: 1, quantity: 2, product: { name: Tent, price: 349 } }
