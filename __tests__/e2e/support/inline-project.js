const { Project } = require('./project')

function projectWith(name, files) {
  const project = new Project(name)
  project.writeAll(files)
  return project
}

/** The text of a file that declares `declarations`, and goes on with `rest`. */
const barrel = (declarations, rest = '') =>
  `import moddef from 'moddef.macro'\nmoddef\`${declarations}\`\n${rest}\n`

/** Two modules that export `plan`, of which the feature `pro` picks one. */
const PLANS = {
  'src/plan/index.js': barrel(
    'flat(pub) mod { free for cfg(not(feature = "pro")), pro for cfg(feature = "pro") }',
  ),
  'src/plan/free.js': "export const plan = 'free'",
  'src/plan/pro.js': "export const plan = 'pro'",
}

/** Writes an options file that knows the feature `pro`, with `defaults` on. */
function setFeatures(project, defaults) {
  const moddef = { features: { default: defaults, pro: [] } }
  project.write('.babel-plugin-macrosrc.json', JSON.stringify({ moddef }))
}

module.exports = { PLANS, barrel, projectWith, setFeatures }
