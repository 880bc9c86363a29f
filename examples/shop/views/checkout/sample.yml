product: { slug: tent, name: Tent, price: 349, stock: 4, hue: 28, tags: [dome], summary: Dry. }
formId: sample
values: { quantity: 2, email: nobody, address: { country: Norway }, delivery: air }
errors: { email: Enter an e-mail address. }
