import type React from 'react'
import type Server from 'react-dom/server'
import type { Components } from '../../shared/page-tree.ts'
import { REACT_MODULE } from '../../shared/places.ts'
import { ModuleError } from '../errors/module-error.ts'
import { checkLayoutExports } from '../table/exports.ts'
import { describe, loadChecked, loadDefault, loadModule } from '../table/load.ts'
import type { AppSource, PageTags } from '../table/source.ts'
import type { Layout } from './layout.ts'
import { once, type Maybe } from '../request/maybe.ts'

export interface LoadedPage extends Components {
  react: typeof React
  server: typeof Server
  /** False for a page that is sent without scripts. */
  hydrates: boolean
}

/** One page file, inside its layouts. Nothing is loaded until it is first shown, so a JSON client never waits for React. */
export class Page {
  readonly file: string
  /** Outermost first. */
  readonly layouts: Layout[]
  /** By the number of layouts shown, whether none of them gives `<html>`. Only a render can tell. */
  readonly framed: (boolean | undefined)[] = [true]
  /** Undefined in an app without navigation. */
  readonly build: string | undefined
  readonly base: string
  readonly load: () => Maybe<LoadedPage>
  readonly #source: AppSource

  constructor(source: AppSource, file: string, layouts: Layout[]) {
    this.#source = source
    this.file = file
    this.layouts = layouts
    this.build = source.build
    this.base = source.base ?? ''
    this.load = once(() => this.#load())
  }

  tags(): Maybe<PageTags> {
    return this.#source.pageTags(this.file)
  }

  async #load(): Promise<LoadedPage> {
    const { load } = this.#source
    const [{ react, server }, page, ...layouts] = await Promise.all([
      loadModule(load, REACT_MODULE),
      loadDefault(load, this.file, 'a React component'),
      ...this.layouts.map(({ file }) =>
        loadChecked(load, file, (names) => checkLayoutExports(file, names)).then(
          (module) => module.default,
          // It fails where it is rendered, so that an error page can be shown without it.
          (error: unknown) => () => {
            throw error
          },
        ),
      ),
    ])
    const { hydrate = true } = await loadModule(load, this.file)
    if (typeof hydrate !== 'boolean')
      throw new ModuleError(this.file, `exports ${describe(hydrate)} as hydrate. Export false, or nothing.`)
    return { react, server, page, layouts, hydrates: hydrate } as LoadedPage
  }
}
