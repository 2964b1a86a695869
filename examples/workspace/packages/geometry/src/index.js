import moddef from 'moddef.macro'

moddef`
  mod lengths,

  /// For this package's own modules. The command refuses it to any other package.
  pub(crate) use lengths::checkLength,

  layer { circle, rectangle }
`
