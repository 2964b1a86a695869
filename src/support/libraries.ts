/* eslint-disable @typescript-eslint/no-require-imports */
// Most expansions need none of these, so each is loaded when it is first called for.

export const loadChokidar = (): typeof import('chokidar') => require('chokidar')
export const loadCodeFrame = (): typeof import('@babel/code-frame') => require('@babel/code-frame')
export const loadCommonJsLexer = (): typeof import('cjs-module-lexer') => require('cjs-module-lexer')
export const loadCosmiconfig = (): typeof import('cosmiconfig') => require('cosmiconfig')
export const loadGenerator = (): typeof import('@babel/generator') => require('@babel/generator')
export const loadGlobals = (): typeof import('globals') => require('globals')
export const loadLevenshtein = (): typeof import('fastest-levenshtein') => require('fastest-levenshtein')
export const loadModuleLexer = (): typeof import('es-module-lexer', {
  with: { 'resolution-mode': 'import' },
}) => require('es-module-lexer')
export const loadParser = (): typeof import('@babel/parser') => require('@babel/parser')
export const loadResolver = (): typeof import('oxc-resolver') => require('oxc-resolver')
export const loadSemver = (): typeof import('semver') => require('semver')
export const loadTypes = (): typeof import('@babel/types') => require('@babel/types')
export const loadTraverse = (): typeof import('@babel/traverse') => require('@babel/traverse')
export const loadGlob = (): typeof import('tinyglobby') => require('tinyglobby')
