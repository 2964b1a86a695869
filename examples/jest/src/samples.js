export const breakfast = [
  { name: 'coffee', cents: 300, quantity: 2 },
  { name: 'bun', cents: 400, quantity: 1 },
]
