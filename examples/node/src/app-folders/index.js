import moddef from 'moddef.macro'

moddef`
  flat(pub) mod {
    macos for cfg(target_os = "macos"),
    windows for cfg(target_os = "windows"),
    xdg for cfg(not(any(target_os = "macos", target_os = "windows"))),
  },
  flat(pub) mod {
    json for cfg(feature = "json"),
    table for cfg(not(feature = "json")),
  }
`
