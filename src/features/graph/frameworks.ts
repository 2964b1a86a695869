import { listDependencies, listFolder, type Project } from '../../project'

/** The files that a framework loads by their place. Patterns match a path from the package's folder. */
export interface Framework {
  readonly name: string
  /** A project that depends on one of these uses the framework. */
  readonly packages: readonly string[]
  /** So does one with this `*.config.*`, since a workspace may keep its dependencies at the top. */
  readonly config?: string
  readonly entries: readonly RegExp[]
  /** Those among them that name more. */
  readonly configs?: RegExp
  readonly isLibrary?: boolean
}

const FRAMEWORKS: readonly Framework[] = [
  {
    // nextjs.org/docs/app/getting-started/project-structure, and /docs/app/api-reference/file-conventions
    name: 'Next.js',
    packages: ['next'],
    config: 'next',
    entries: [
      /^(src\/)?pages\//,
      /^(src\/)?app\/(.*\/)?(page|layout|route|loading|template|default|forbidden|unauthorized|(global-)?(error|not-found))\./,
      /^(src\/)?app\/(.*\/)?(sitemap|robots|manifest|((apple-)?icon|(opengraph|twitter)-image)\d*)\./,
      /^(src\/)?(middleware|proxy|instrumentation(-client)?|mdx-components)\./,
    ],
  },
  {
    // svelte.dev/docs/kit/project-structure
    name: 'SvelteKit',
    packages: ['@sveltejs/kit'],
    entries: [
      /^src\/routes\/(.*\/)?\+[^/]+$/,
      /^src\/params[./]/,
      /^src\/(hooks(\.client|\.server)?|service-worker|(instrumentation|tracing)\.server)(\/index)?\.\w+$/,
    ],
  },
  // The same page: svelte-package publishes all of src/lib.
  { name: 'svelte-package', packages: ['@sveltejs/package'], entries: [/^src\/lib\//], isLibrary: true },
  {
    // docs.astro.build/en/basics/project-structure, and /en/guides/middleware
    name: 'Astro',
    packages: ['astro'],
    config: 'astro',
    entries: [/^src\/pages\//, /^src\/((middleware|actions)(\/index)?|content[./]config|live\.config)\.\w+$/],
  },
  {
    // nuxt.com/docs/4.x/directory-structure, and the same page for 3.x
    name: 'Nuxt',
    packages: ['nuxt'],
    config: 'nuxt',
    entries: [
      /^(layers\/[^/]+\/)?(src\/)?(app\/)?(components|composables|layouts|middleware|modules|pages|plugins|server|shared|stores?|utils)\//,
      /^(layers\/[^/]+\/)?(src\/)?(app\/)?(app|error|router\.options)\./,
    ],
  },
  {
    // reactrouter.com/explanation/special-files
    name: 'React Router',
    packages: ['@react-router/dev', '@remix-run/react', '@remix-run/dev'],
    config: 'react-router',
    entries: [/^(src\/)?app\/(routes[./]|root\.|entry\.)/, /^src\/(routes|root|entry\.\w+)\.\w+$/],
    configs: /^(src\/app|src|app)\/routes\.\w+$/,
  },
  // docs.expo.dev/router/basics/core-concepts
  { name: 'Expo Router', packages: ['expo-router'], entries: [/^(src\/)?app\//] },
  { name: 'React Native', packages: ['expo', 'react-native'], entries: [/^(index|App)\.[^/]+$/] },
  {
    // gatsbyjs.com/docs/gatsby-project-structure
    name: 'Gatsby',
    packages: ['gatsby'],
    entries: [
      /^src\/(pages\/|api\/|html\.|(@[^/]+\/)?gatsby-[^/]+\/)/,
      /(^|\/)gatsby-(browser|ssr|node|config)\.\w+$/,
    ],
    configs: /(^|\/)gatsby-(node|config)\.\w+$/,
  },
  // create-react-app.dev/docs/folder-structure
  { name: 'Create React App', packages: ['react-scripts'], entries: [/^src\/index\.\w+$/] },
  {
    // docusaurus.io/docs/creating-pages
    name: 'Docusaurus',
    packages: ['@docusaurus/core'],
    config: 'docusaurus',
    entries: [/^src\/(pages|theme)\//, /^sidebars\.\w+$/],
  },
  // vitepress.dev/guide/data-loading. Markdown pages import the loaders, and are not read.
  { name: 'VitePress', packages: ['vitepress'], entries: [/\.(data|paths)\.m?[jt]s$/] },
  {
    // docs.solidjs.com/solid-start/reference/entrypoints
    name: 'SolidStart',
    packages: ['@solidjs/start'],
    entries: [/^src\/(routes\/|(app|entry-client|entry-server)\.\w+$)/],
  },
  {
    // tanstack.com/start/latest/docs/framework/solid/learn-the-basics
    name: 'TanStack Start',
    packages: ['@tanstack/react-start', '@tanstack/solid-start'],
    entries: [/^(src|app)\/(routes\/|(router|client|server|ssr|start)\.\w+$)/],
  },
]

export function frameworksOf({ context, folder, manifest }: Project): Framework[] {
  const installed = new Set(listDependencies(manifest))
  const modules = listFolder(context.disk, folder)?.modules
  return FRAMEWORKS.filter(
    ({ packages, config }) =>
      packages.some((name) => installed.has(name)) || (config && modules?.has(`${config}.config`)),
  )
}
