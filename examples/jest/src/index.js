import moddef from 'moddef.macro'

const { subtotal, tax } = moddef`
  flat(pub) mod cart,
  mod tax,
  pub mod samples for cfg(test)
`

export function total(cart, country) {
  return Math.round(subtotal(cart) * (1 + tax.rateIn(country)))
}
