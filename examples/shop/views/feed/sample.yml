products:
  - { slug: tent, name: Tent, summary: Sheds wind & snow. }
