order:
  number: 1
  product: { name: Tent, price: 349 }
  quantity: 2
  email: customer@example.org
  address: { name: A customer, street: 1 Harbour Road, city: Nuuk, country: Greenland }
  delivery: air
