import { METHODS } from '../runtime/table/table.ts'
import { VITE_PREFIX } from '../shared/places.ts'
import { STYLES } from './styles.ts'

export const INSPECT_PATH: string = `${VITE_PREFIX}inspect`

/** Tells an open inspector that the list of requests has changed. */
export const REQUESTS_EVENT = 'espalier:requests'

const LOGO = `<svg viewBox="0 0 24 24" aria-hidden="true"><path d="M12 22V2M2 15h6q4 0 4 4q0-4 4-4h6M3.5 10H8q4 0 4 4q0-4 4-4h4.5M6 5h2q4 0 4 4q0-4 4-4h2"/></svg>`

/** The inspector's page. It holds nothing of the app's: its script asks for that, and adds it as text. */
export function shell(base: string, updateEvent: string): string {
  return `<!doctype html>
<html lang="en" data-update-event="${updateEvent}" data-requests-event="${REQUESTS_EVENT}" data-base="${base}" data-vite-client="${base}${VITE_PREFIX}@vite/client">
<head>
<meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1"><link rel="icon" href="data:,">
<title>Espalier</title>
<style>${STYLES}</style>
<script type="module" src="${base}${INSPECT_PATH}/main.js"></script>
</head>
<body>
<header>
  ${LOGO}<h1 id="name">Espalier</h1>
  <nav aria-label="Views">
    <button id="show-requests" aria-pressed="true">Requests <span id="request-count"></span></button>
    <button id="show-routes" aria-pressed="false">Routes <span id="route-count"></span></button>
    <button id="show-services" aria-pressed="false">Services <span id="service-count"></span></button>
  </nav>
  <span id="live" role="status">Connecting</span>
</header>
<div id="problems" role="alert"></div>
<main id="requests">
  <aside>
    <p id="no-requests" class="hint" hidden>No requests yet.<br><a href="${base}/" target="_blank">Open the app</a>, or send one from Routes.</p>
    <div id="log" role="group" aria-label="Latest requests"></div>
  </aside>
  <div class="pane"><section id="journey" aria-label="Selected request"></section></div>
</main>
<main id="routes" hidden>
  <aside>
    <label class="filter"><input id="filter" type="search" placeholder="Filter by file or path" aria-label="Filter routes" autocomplete="off"><kbd>/</kbd></label>
    <div id="tree" role="tree" aria-label="Routes folder"></div>
  </aside>
  <div class="pane">
    <section class="card" aria-label="Request">
      <form id="request">
        <div class="bar">
          <select id="method" aria-label="Method">${METHODS.map((method) => `<option>${method}</option>`).join('')}</select>
          <input id="url" aria-label="URL" placeholder="Type a URL to see who answers it" autocomplete="off" spellcheck="false">
          <button id="send">Send</button>
        </div>
        <details id="extras">
          <summary>Headers and body</summary>
          <div>
            <textarea id="headers" aria-label="Headers" rows="4" placeholder="authorization: Bearer …" spellcheck="false"></textarea>
            <textarea id="body" aria-label="Body" rows="4" placeholder="JSON, unless a content-type header names another type" spellcheck="false"></textarea>
          </div>
        </details>
      </form>
      <div id="explanation" aria-live="polite"></div>
      <div id="response" aria-live="polite"></div>
    </section>
    <section id="route" aria-label="Selected route"></section>
    <div id="rivals"></div>
  </div>
</main>
<main id="services" class="pane" hidden></main>
</body>
</html>`
}
