import moddef from 'moddef.macro'

moddef`
  default(pub) mod { Reading, Stepper }
`
