import moddef from 'moddef.macro'

moddef`
  flat(pub) mod length,
  pub mod units,
  flat mod rounding
`

/** A length as text, such as `3.11 mi`. */
export function format(length: Length, unit: Unit) {
  return `${round(convert(length, unit))} ${unit.symbol}`
}
