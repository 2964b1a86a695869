// The real bundlers, each with its plugin from dist/, behind one interface. A project's entry is src/main.js.
const fs = require('node:fs')
const path = require('node:path')
const esbuild = require('esbuild')
const rollup = require('rollup')
const webpack = require('webpack')

const pluginFor = (host, options) => require(`../../dist/hosts/${host}`)(options)
const entryIn = (root) => path.join(root, 'src/main.js')
const outputIn = (root) => path.join(root, 'out/main.js')
const read = (file) => fs.readFileSync(file, 'utf8')
const bundleIn = (root) => ({ code: read(outputIn(root)), map: JSON.parse(read(`${outputIn(root)}.map`)) })

const TYPED_OR_JSX = /\.(ts|[jt]sx)$/
const stripSyntax = (code, file) =>
  esbuild.transformSync(code, { loader: path.extname(file).slice(1), jsxFactory: 'String', sourcemap: true })

const rollupConfig = (root, options) => ({
  input: entryIn(root),
  plugins: [
    { name: 'strip', transform: (code, file) => (TYPED_OR_JSX.test(file) ? stripSyntax(code, file) : null) },
    pluginFor('rollup', options),
  ],
  onwarn() {},
  output: {
    file: outputIn(root),
    format: 'cjs',
    exports: 'named',
    sourcemap: true,
    inlineDynamicImports: true,
  },
})

const webpackConfig = (root, options) => ({
  mode: 'none',
  context: root,
  entry: entryIn(root),
  target: 'node',
  devtool: 'source-map',
  resolve: { extensions: ['.js', '.jsx', '.ts', '.tsx'] },
  module: {
    parser: { javascript: { dynamicImportMode: 'eager' } },
    rules: [{ test: TYPED_OR_JSX, loader: require.resolve('./strip-loader') }],
  },
  output: { path: path.dirname(outputIn(root)), library: { type: 'commonjs2' } },
  plugins: [pluginFor('webpack', options)],
})

const esbuildConfig = (root, plugins) => ({
  absWorkingDir: root,
  entryPoints: [entryIn(root)],
  outfile: outputIn(root),
  bundle: true,
  platform: 'node',
  jsxFactory: 'String',
  sourcemap: true,
  logLevel: 'silent',
  plugins,
})

const errorOfWebpack = (error, stats) => error ?? stats.compilation.errors[0]

async function buildWithEsbuild(root, plugins) {
  await esbuild.build(esbuildConfig(root, plugins))
  return bundleIn(root)
}

/** `build` gives `{ code, map }` or throws. `watch` calls `onEnd(error)` after each build, and gives a way to stop. */
const BUNDLERS = {
  rollup: {
    async build(root, options, plugins = []) {
      const config = rollupConfig(root, options)
      config.plugins.push(...plugins)
      await (await rollup.rollup(config)).write(config.output)
      return bundleIn(root)
    },
    watch(root, onEnd) {
      const watcher = rollup.watch(rollupConfig(root))
      watcher.on('event', ({ code, error }) => (code === 'BUNDLE_END' || error) && onEnd(error))
      return () => watcher.close()
    },
  },
  webpack: {
    async build(root, options, more) {
      const error = await new Promise((resolve) =>
        webpack({ ...webpackConfig(root, options), ...more }, (...end) => resolve(errorOfWebpack(...end))),
      )
      if (error) throw error
      return bundleIn(root)
    },
    watch(root, onEnd) {
      const compiler = webpack({ ...webpackConfig(root), cache: true })
      const watcher = compiler.watch({}, (...end) => onEnd(errorOfWebpack(...end)))
      return () => new Promise((resolve) => watcher.close(resolve))
    },
  },
  esbuild: {
    build: (root, options) => buildWithEsbuild(root, [pluginFor('esbuild', options)]),
    async watch(root, onEnd) {
      const report = ({ errors: [first] }) => void onEnd(first && new Error(first.text))
      const reporter = { name: 'reporter', setup: (build) => build.onEnd(report) }
      const context = await esbuild.context(esbuildConfig(root, [pluginFor('esbuild'), reporter]))
      await context.watch()
      return () => context.dispose()
    },
  },
}

/** Runs a bundle, and gives its exports. */
function exportsOf({ code }) {
  const module = { exports: {} }
  new Function('module', 'exports', 'require', code)(module, module.exports, require)
  return module.exports
}

module.exports = {
  BUNDLERS,
  buildWithEsbuild,
  bundleIn,
  esbuildConfig,
  exportsOf,
  pluginFor,
  stripSyntax,
  webpackConfig,
}
