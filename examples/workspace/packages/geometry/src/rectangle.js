import moddef from 'moddef.macro'

const { checkLength } = moddef`
  use super::lengths::checkLength,

  orphan use diagonal,
  prelude use rectangleArea
`

export const diagonal = (width, height) => Math.hypot(checkLength(width), checkLength(height))
export const rectangleArea = (width, height) => checkLength(width) * checkLength(height)
