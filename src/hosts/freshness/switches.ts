import { type Context, optionsOfFile } from '../../project'

export const macroVariables = (): [string, string | undefined][] =>
  Object.entries(process.env)
    .filter(([name]) => /^(REACT_APP_)?MODDEF_/.test(name))
    .sort()

/** Every option and variable that could switch a module of this file. */
export const switchesOf = (context: Context, file: string): unknown => [
  optionsOfFile(context, file),
  macroVariables(),
]
