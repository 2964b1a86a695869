/** Node's names for systems and processors, where Rust spells them differently. */
const RUST_SPELLINGS = new Map([
  ['darwin', 'macos'],
  ['win32', 'windows'],
  ['cygwin', 'windows'],
  ['sunos', 'solaris'],
  ['x64', 'x86_64'],
  ['ia32', 'x86'],
  ['arm64', 'aarch64'],
  ['ppc', 'powerpc'],
  ['ppc64', 'powerpc64'],
  ['loong64', 'loongarch64'],
  ['mipsel', 'mips'],
])

const SYSTEMS_WITHOUT_FAMILY = ['web', 'none', 'unknown']

export const inRustSpelling = (name: string): string => RUST_SPELLINGS.get(name) ?? name

export function familyOf(system: string): string | undefined {
  if (SYSTEMS_WITHOUT_FAMILY.includes(system)) return undefined
  return system === 'windows' ? 'windows' : system === 'wasi' ? 'wasm' : 'unix'
}
