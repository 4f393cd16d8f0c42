import { html } from 'h3'
import script from 'swagger-ui-dist/swagger-ui-bundle.js?url'
import styles from 'swagger-ui-dist/swagger-ui.css?url'

export const GET = () =>
  html`<!doctype html>
    <meta charset="utf-8" />
    <title>API reference</title>
    <link rel="stylesheet" href="${styles}" />
    <div id="reference"></div>
    <script src="${script}"></script>
    <script src="/reference.js"></script>`
