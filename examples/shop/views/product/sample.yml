product:
  { name: Tent, price: 349, stock: 4, hue: 28, tags: [dome], summary: Dry., details: "**2 kg**" }
