// Names that the tooling and the runtime share. They stand apart so that a build need not load the runtime.

/** The URL prefix of everything that Vite serves or builds, below the app's base. */
export const VITE_PREFIX = '/_espalier/'

/** The generated module that gives the app's own copy of React. Only an app with pages has it. */
export const REACT_MODULE = '.espalier/react.ts'
