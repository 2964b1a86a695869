import moddef from 'moddef.macro'

moddef`
  #[cfg(feature = "geometry")]
  layer use "@example/geometry",

  #[cfg(feature = "units")]
  pub use "@example/units" as units,

  #[cfg(feature = "units")]
  prelude use "@example/units"::prelude::*,

  flat(prelude) mod report
`
