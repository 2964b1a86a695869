export interface Unit {
  readonly symbol: string
  readonly metres: number
}

export interface Length {
  readonly amount: number
  readonly unit: Unit
}

/** How many of `target` the length is. */
export const convert = ({ amount, unit }: Length, target: Unit) => (amount * unit.metres) / target.metres
