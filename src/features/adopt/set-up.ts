import { PACKAGE_NAME } from '../../outline'
import {
  findWorkspace,
  listDependencies,
  listFolder,
  type Project,
  readManifest,
  readText,
} from '../../project'

interface Host {
  /** The project has this host if it depends on one of these. */
  readonly packages: readonly string[]
  readonly config: RegExp
  /** A config that matches is set up already. */
  readonly done: RegExp
  readonly step: string
}

const bundler = (name: string, packages = [name]): Host => ({
  packages,
  config: new RegExp(`^(${packages.join('|')})\\.config\\.`),
  done: /moddef\.macro\/|macros/,
  step: `add moddef() from '${PACKAGE_NAME}/${name}' to the plugins`,
})

const wrapper = (name: string, packages = [name]): Host => ({
  packages,
  config: new RegExp(`^${name}\\.config\\.`),
  done: new RegExp(`moddef\\.macro/${name}`),
  step: `wrap the config in withModdef() from '${PACKAGE_NAME}/${name}'`,
})

const HOSTS: readonly Host[] = [
  {
    packages: ['@babel/core', '@babel/cli', 'react-native', 'expo'],
    config: /^(babel\.config\.|\.babelrc)/,
    done: /macros|moddef\.macro\/babel|react-app/,
    step: `add "${PACKAGE_NAME}/babel" to the plugins`,
  },
  bundler('vite', ['vite', 'vitest']),
  bundler('rollup'),
  bundler('webpack'),
  bundler('esbuild'),
  wrapper('next'),
  wrapper('metro', ['metro', 'react-native', 'expo']),
  {
    packages: ['jest', 'ts-jest'],
    config: /^jest\.config\./,
    done: /moddef\.macro/,
    step: `set "preset": "${PACKAGE_NAME}"`,
  },
]

/** What the project still needs before its declarations compile and type-check, from what it has. */
export function missingSetUp({ context: { disk }, folder }: Project): string[] {
  const folders = [...new Set([folder, findWorkspace(disk, folder)?.folder ?? folder])]
  const manifests = folders.map((each) => readManifest(disk, each)?.fields ?? {})
  const installed = new Set(manifests.flatMap((fields) => listDependencies(fields)))
  const files = new Map(folders.flatMap((each) => [...(listFolder(disk, each)?.files ?? [])]))
  const has = ({ packages, config }: Host): boolean =>
    packages.some((name) => installed.has(name)) || [...files.keys()].some((name) => config.test(name))
  function stepFor({ packages: [name = ''], config, done, step }: Host): string[] {
    const own = [...files].filter(([each]) => config.test(each))
    const key = name === '@babel/core' ? 'babel' : name
    const texts = [
      ...own.map(([, path]) => readText(disk, path) ?? ''),
      ...manifests.map((fields) => JSON.stringify(fields[key] ?? '')),
    ]
    return texts.some((text) => done.test(text))
      ? []
      : [`In ${own[0]?.[0] ?? `your ${key} config`}, ${step}.`]
  }

  const isViaBabel = ({ packages }: Host): boolean =>
    packages.includes('webpack') && installed.has('babel-loader')
  const hosts = installed.has('react-scripts') ? [] : HOSTS.filter((host) => has(host) && !isViaBabel(host))
  return [
    !installed.has(PACKAGE_NAME) && `Install ${PACKAGE_NAME} as a dev dependency.`,
    ...hosts.flatMap(stepFor),
    hosts.length === 0 &&
      !installed.has('react-scripts') &&
      `Compile these files with Babel ("plugins": ["${PACKAGE_NAME}/babel"]) or a bundler's plugin: neither Node nor tsc expands them.`,

    installed.has('eslint') && `For ESLint, add the \`recommended\` config of '${PACKAGE_NAME}/eslint'.`,
  ].flatMap((step) => step || [])
}
