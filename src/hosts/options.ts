/** The macro's options. Written inline, they hold for that host alone, and a configuration file overrides them. */
export interface ModdefOptions {
  alias?: Readonly<Record<string, string | false>>
  features?: readonly string[] | Readonly<Record<string, readonly string[]>>
  cfg?: Readonly<Record<string, string | boolean>>
  extension?: 'auto' | 'none' | 'source' | 'output'
  onDemand?: boolean | 'always'
  root?: string
}

/** What a bundler's config needs to know of a plugin. It names no bundler's types, since each is optional. */
export interface NamedPlugin {
  readonly name: string
}
