import moddef from 'moddef.macro'

const { checkLength } = moddef`
  use super::lengths::checkLength,

  own use TURN,
  exposed use circumference,
  prelude use circleArea
`

export const TURN = 2 * Math.PI
export const circumference = (radius) => TURN * checkLength(radius)
export const circleArea = (radius) => Math.PI * checkLength(radius) ** 2
