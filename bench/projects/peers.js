// Other tools that analyse a module graph, each run through its npm `bin`.
// `analysis.read` gives the files that are unused and those with an unresolved import; `cycles.read`, those in a cycle.
const path = require('node:path')
const { installed } = require('../harness/packages')

/** Keeps every peer off the network. */
const OFFLINE = {
  DO_NOT_TRACK: '1',
  FALLOW_TELEMETRY_DISABLED: '1',
  FALLOW_UPDATE_CHECK: 'off',
  REV_DEP_TELEMETRY_OFF: 'true',
}

const knip = {
  bin: path.join(installed('knip', '6.56.0'), 'bin/knip.js'),
  configFor: (entry) => ({ 'knip.json': JSON.stringify({ entry }) }),
  analysis: {
    // It has no cache unless it is asked for one.
    args: ['--reporter=json'],
    read({ stdout }) {
      const filesWith = (kind) =>
        JSON.parse(stdout).issues.flatMap((issue) => (issue[kind].length > 0 ? issue.file : []))
      return { unused: filesWith('files'), unresolved: filesWith('unresolved') }
    },
  },
  cycles: {
    args: ['--cycles', '--reporter=json'],
    read: ({ stdout }) =>
      JSON.parse(stdout).issues.flatMap(({ cycles }) => cycles.flat().map(({ name }) => name)),
  },
}

const readFallowFaults = ({ unused_files, unresolved_imports }) => ({
  unused: unused_files.map((issue) => issue.path),
  unresolved: unresolved_imports.map((issue) => issue.path),
})
const readFallowCycles = (report) => report.circular_dependencies.flatMap(({ files }) => files)
const FALLOW_FLAGS = ['--no-cache', '--format=json']

/** With no subcommand it also looks for duplicates and measures complexity. */
const fallow = {
  bin: path.join(installed('fallow', '3.54.0'), 'bin/fallow'),
  isWrapper: true,
  configFor: (entry) => ({ '.fallowrc.json': JSON.stringify({ entry }) }),
  analysis: { args: FALLOW_FLAGS, read: ({ stdout }) => readFallowFaults(JSON.parse(stdout).check) },
  cycles: { args: FALLOW_FLAGS, read: ({ stdout }) => readFallowCycles(JSON.parse(stdout).check) },
}

/** Its subcommands that look at the module graph alone. */
const fallowGraphOnly = {
  ...fallow,
  analysis: {
    args: ['dead-code', ...FALLOW_FLAGS],
    read: ({ stdout }) => readFallowFaults(JSON.parse(stdout)),
  },
  cycles: {
    args: ['architecture', '--cycles', ...FALLOW_FLAGS],
    read: ({ stdout }) => readFallowCycles(JSON.parse(stdout)),
  },
}

const revDep = {
  bin: path.join(installed('rev-dep', '2.19.1'), 'bin.js'),
  isWrapper: true,
  // It has no default analysis. These are the checks of the module graph that both of the others make.
  configFor: (prodEntryPoints) => ({
    'rev-dep.config.json': JSON.stringify({
      configVersion: '1.10',
      rules: [
        {
          path: '.',
          prodEntryPoints,
          orphanFilesDetection: { enabled: true },
          unusedExportsDetection: { enabled: true },
          unresolvedImportsDetection: { enabled: true },
        },
      ],
    }),
  }),
  analysis: {
    args: ['config', 'run', '--format=json'],
    read({ stdout }) {
      const filesWith = (kind) =>
        JSON.parse(stdout).rules[0].checks[kind].issues.map(({ filePath }) => filePath)
      return { unused: filesWith('orphanFiles'), unresolved: filesWith('unresolvedImports') }
    },
  },
  cycles: {
    args: ['circular', '--ignore-type-imports'],
    read: ({ stderr }) => stderr.match(/(?<=➞ )\S+/g) ?? [],
  },
}

module.exports = {
  OFFLINE,
  PEERS: { knip, fallow, 'fallow, graph only': fallowGraphOnly, 'rev-dep': revDep },
}
