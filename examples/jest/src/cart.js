export const addItem = (cart, item) => [...cart, { quantity: 1, ...item }]

export const subtotal = (cart) => cart.reduce((sum, { cents, quantity }) => sum + cents * quantity, 0)
