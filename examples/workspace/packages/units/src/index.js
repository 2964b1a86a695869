import moddef, { prelude } from 'moddef.macro'

moddef`pub mod length`

prelude`pub mod pub use area`
