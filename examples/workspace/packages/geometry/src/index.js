import moddef from 'moddef.macro'

moddef`
  mod lengths,

  /// For this package's own modules. In any other package, moddef check refuses it.
  pub(crate) use lengths::checkLength,

  layer { circle, rectangle }
`
