// A React application in TypeScript: feature folders of components, each folder with a barrel.
const FEATURES = 30
const COMPONENTS_PER_FEATURE = 8

const numbered = (prefix, count) => Array.from({ length: count }, (_, index) => `${prefix}${index}`)
const lines = (items, format) => items.map(format).join('\n')
const declare = (body) => `import moddef from 'moddef.macro'\n\nmoddef\`${body}\`\n`
const namespace = (name) => `import * as ${name} from './${name}'\nexport { ${name} }`

/** The application's files, with barrels in the given style: `'macro'` or `'hand'`. */
function appFiles(style) {
  const features = numbered('feature', FEATURES)
  const files = {
    'src/index.ts': style === 'macro' ? declare(`pub mod { ${features} }`) : lines(features, namespace),
  }
  features.forEach((feature, index) => {
    const components = numbered(`Feature${index}List`, COMPONENTS_PER_FEATURE)
    for (const name of components) files[`src/${feature}/${name}.tsx`] = component(name)
    files[`src/${feature}/api.ts`] = api(feature)
    // Every fifth barrel uses a member of a flat module, which makes the macro parse all of them.
    files[`src/${feature}/index.ts`] = barrel(style, components, index % 5 === 0 ? components[0] : undefined)
  })
  return files
}

function barrel(style, components, usedMember) {
  const logic = usedMember ? `\nexport const route = { component: ${usedMember} }\n` : ''
  if (style === 'macro') return declare(`flat(pub) mod { ${components.join(', ')} }, pub mod api`) + logic
  return [
    usedMember ? `import { ${usedMember} } from './${usedMember}'` : '',
    lines(components, (name) => `export * from './${name}'`),
    namespace('api'),
    logic,
  ].join('\n')
}

const api = (feature) => `
export interface Item { id: number; title: string; tags?: string[]; price: number }

export async function fetchItems(query: string, signal?: AbortSignal): Promise<Item[]> {
  const response = await fetch(\`/api/${feature}?q=\${encodeURIComponent(query)}\`, { signal })
  if (!response.ok) throw new Error(\`Request failed with \${response.status}\`)
  const { items = [] } = await response.json()
  return items
}
`

const component = (name) => `
import { useEffect, useMemo, useState } from 'react'
import { fetchItems, type Item } from './api'

export interface ${name}Props {
  title: string
  pageSize?: number
  onSelect?: (item: Item) => void
}

export function use${name}(query: string) {
  const [state, setState] = useState<{ items: Item[]; error?: Error }>({ items: [] })
  useEffect(() => {
    const controller = new AbortController()
    fetchItems(query, controller.signal)
      .then((items) => setState({ items }))
      .catch((error) => setState((previous) => ({ ...previous, error })))
    return () => controller.abort()
  }, [query])
  return state
}

export function ${name}({ title, pageSize = 20, onSelect }: ${name}Props) {
  const [query, setQuery] = useState('')
  const [page, setPage] = useState(0)
  const { items, error } = use${name}(query)
  const visible = useMemo(
    () => [...items].sort((a, b) => a.price - b.price).slice(page * pageSize, (page + 1) * pageSize),
    [items, page, pageSize],
  )
  if (error) return <p role="alert">{error.message}</p>
  return (
    <section className="list">
      <h2>{title}</h2>
      <input value={query} onChange={(event) => setQuery(event.target.value)} />
      <ul>
        {visible.map((item) => (
          <li key={item.id} onClick={() => onSelect?.(item)}>
            <strong>{item.title}</strong> {item.tags?.join(', ') ?? 'untagged'}
          </li>
        ))}
      </ul>
      <button disabled={page === 0} onClick={() => setPage(page - 1)}>Previous</button>
      <button onClick={() => setPage(page + 1)}>Next</button>
    </section>
  )
}
`

module.exports = { appFiles }
