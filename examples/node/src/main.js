import { appFolders, format } from './app-folders/index.js'

console.log(format(appFolders(process.argv[2] ?? 'notes')))
