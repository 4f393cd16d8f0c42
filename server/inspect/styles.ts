/** The inspector's style sheet. It is a module because the package's build copies no other files. */
export const STYLES = `
:root {
  color-scheme: light dark;
  --page: light-dark(#f5f6f2, #101412);
  --card: light-dark(#fff, #181d1a);
  --sunk: light-dark(#f7f8f5, #121714);
  --line: light-dark(#dfe3da, #2b342e);
  --text: light-dark(#1c2420, #e3eae4);
  --soft: light-dark(#5d6a61, #97a69b);
  --green: light-dark(#1c7044, #6fd39a);
  --amber: light-dark(#925600, #efb85c);
  --blue: light-dark(#1d5fb8, #83b7ff);
  --red: light-dark(#b92d2d, #ff918a);
  --violet: light-dark(#7443b5, #c5a5f7);
  --mono: ui-monospace, 'SF Mono', Menlo, Consolas, 'Liberation Mono', monospace;
  font: 14px/1.5 system-ui, -apple-system, 'Segoe UI', 'Liberation Sans', sans-serif;
}
* { box-sizing: border-box; min-width: 0 }
[hidden], div:empty:not(#tree) { display: none !important }
body { margin: 0; height: 100dvh; display: flex; flex-direction: column; background: var(--page); color: var(--text) }
h1, h2, h3, p, pre, ol, ul { margin: 0; padding: 0 }
ol, ul { list-style: none }
code, pre, textarea, #url { font: 13px/1.6 var(--mono) }
code { overflow-wrap: anywhere }
pre { overflow: auto; tab-size: 2 }
button, input, select { font: inherit; color: inherit }
button, summary { cursor: pointer }
:focus-visible { outline: 2px solid var(--green); outline-offset: -2px }
h3 { font-size: 11px; font-weight: 600; letter-spacing: .07em; text-transform: uppercase; color: var(--soft) }
.soft { color: var(--soft) }
.param { color: var(--blue) }

header { display: flex; align-items: center; gap: 10px; padding: 0 20px; flex: 0 0 52px; background: var(--card); border-bottom: 1px solid var(--line) }
header svg { flex: 0 0 24px; height: 24px; fill: none; stroke: var(--green); stroke-width: 1.8; stroke-linecap: round }
h1 { font-size: 16px; white-space: nowrap; overflow: hidden; text-overflow: ellipsis }
nav { display: flex; flex: none; align-self: stretch; margin-left: 18px }
nav button { padding: 0 14px; border: 0; background: none; color: var(--soft); font-weight: 600 }
nav button[aria-pressed=true] { color: var(--text); box-shadow: 0 -2px var(--green) inset }
nav span { font-weight: 400; color: var(--soft); margin-left: 3px }
nav .failed { color: var(--red); font-weight: 600 }
#live { margin-left: auto; flex: none; font-size: 12px; color: var(--soft) }
#live::before { content: ''; display: inline-block; width: 7px; height: 7px; margin-right: 7px; border-radius: 50%; background: var(--amber) }
#live.on::before { background: var(--green) }

#problems { flex: none; max-height: 45vh; overflow: auto; padding: 14px 20px; display: grid; gap: 10px; border-bottom: 1px solid var(--line); background: color-mix(in srgb, var(--red) 8%, var(--card)) }
#problems h2 { font-size: 14px; color: var(--red) }
.problem { padding-left: 12px; border-left: 3px solid var(--red); overflow-wrap: anywhere }

main { flex: 1; min-height: 0 }
#routes { display: grid; grid-template-columns: clamp(280px, 33%, 460px) 1fr }
#requests { display: grid; grid-template-columns: clamp(380px, 44%, 640px) 1fr }
aside { display: flex; flex-direction: column; min-height: 0; background: var(--card); border-right: 1px solid var(--line) }
.filter { position: relative; margin: 12px }
.filter input { width: 100%; padding: 6px 30px 6px 10px; border: 1px solid var(--line); border-radius: 7px; background: var(--sunk) }
kbd { position: absolute; right: 8px; top: 8px; padding: 0 5px; font: 11px/17px var(--mono); color: var(--soft); border: 1px solid var(--line); border-radius: 4px }
.filter:focus-within kbd { display: none }
#tree { flex: 1; overflow: auto; padding: 0 8px 12px }
#tree > p { padding: 8px 12px }
.row { display: flex; align-items: center; gap: 4px; height: 27px; padding: 0 8px 0 calc(22px + var(--depth) * 16px); border-radius: 6px; font: 13px var(--mono); white-space: nowrap; cursor: pointer; content-visibility: auto;
  background: repeating-linear-gradient(90deg, var(--line) 0 1px, transparent 1px 16px) 13px 0 / calc(var(--depth) * 16px) 100% no-repeat }
.row:hover { background-color: var(--page) }
.row[aria-selected=true] { background-color: color-mix(in srgb, var(--green) 14%, transparent) }
.row .name { margin-right: auto; overflow: hidden; text-overflow: ellipsis }
.row.special .name { color: var(--violet) }
.row .role { font: 11px system-ui, sans-serif; color: var(--soft) }
.row[aria-expanded] { font-weight: 600 }
.row[aria-expanded]::before { content: ''; flex: 0 0 6px; height: 6px; margin: 0 2px 0 -12px; border: solid var(--soft); border-width: 0 1.5px 1.5px 0; transform: translateX(-1px) rotate(-45deg) }
.row[aria-expanded=true]::before { transform: translateY(-2px) rotate(45deg) }
.badges { display: flex; flex: none; gap: 4px }
.badge { --tone: var(--violet); flex: none; padding: 1px 6px; border-radius: 4px; font: 700 10.5px/16px var(--mono); color: var(--tone); background: color-mix(in srgb, var(--tone) 12%, transparent) }
.badge.good { --tone: var(--green) } .badge.warm { --tone: var(--amber) } .badge.cool { --tone: var(--blue) } .badge.bad { --tone: var(--red) } .badge.plain { --tone: var(--soft) }
.pane .badge { font-size: 12px; line-height: 20px }

.pane { overflow: auto; padding: 20px 24px 32px; display: flex; flex-direction: column; gap: 22px }
.pane > * { flex: none; width: 100%; max-width: 1100px; margin-inline: auto }
.card { background: var(--card); border: 1px solid var(--line); border-radius: 10px; box-shadow: 0 1px 2px #0000000a }
#request { padding: 12px 14px 8px }
.bar { display: flex; gap: 8px }
.bar > *, textarea { padding: 7px 10px; border: 1px solid var(--line); border-radius: 7px; background: var(--sunk) }
#method { flex: none; font: 700 13px var(--mono) }
#url { flex: 1 }
#send { flex: none; padding-inline: 18px; border-color: transparent; background: var(--green); color: var(--card); font-weight: 600; outline-offset: 2px }
summary { width: fit-content; margin-top: 6px; padding: 1px 4px; font-size: 12px; color: var(--soft) }
#extras div { display: grid; grid-template-columns: 1fr 1fr; gap: 8px; margin: 6px 0 }
textarea { resize: vertical }
#explanation, #response { display: grid; gap: 8px; padding: 12px 16px; border-top: 1px solid var(--line) }
.line { display: flex; flex-wrap: wrap; align-items: baseline; gap: 4px 10px }
.rivals { display: grid; gap: 6px; font-size: 13px }
.rivals li { padding-left: 10px; border-left: 2px solid var(--line) }
.rivals p { color: var(--soft); overflow-wrap: anywhere }
.link { padding: 0; border: 0; background: none; text-align: left; text-decoration: underline var(--line); text-underline-offset: 3px; outline-offset: 2px }
.link:hover { text-decoration-color: currentColor }
#response pre { max-height: 320px; padding: 10px 12px; border-radius: 7px; background: var(--sunk); white-space: pre-wrap; overflow-wrap: anywhere }

#log { flex: 1; overflow: auto; padding: 8px }
.entry { display: grid; grid-template-columns: 62px 1fr 36px 66px 60px; align-items: center; gap: 8px; width: 100%; height: 30px; padding: 0 10px; border: 0; border-radius: 6px; background: none; text-align: left; white-space: nowrap }
.entry > span { overflow: hidden; text-overflow: ellipsis }
.entry > :nth-child(n + 4), .steps .time { text-align: right; font-size: 12px; font-variant-numeric: tabular-nums }
.entry > :last-child { color: var(--soft) }
.entry:hover { background: var(--page) }
.entry[aria-current=true] { background: color-mix(in srgb, var(--green) 14%, transparent) }
.hint a { color: var(--green) }
.steps { overflow: hidden }
.steps li { display: grid; grid-template-columns: 92px 1fr 14% 62px; align-items: baseline; gap: 10px; padding: 9px 14px }
.steps li + li { border-top: 1px solid var(--line) }
.steps li > .soft { font-size: 12px }
.steps li > div { display: grid; gap: 4px }
.steps .refused { --mark: var(--amber) } .steps .threw { --mark: var(--red) }
.steps .refused, .steps .threw { box-shadow: 3px 0 var(--mark) inset; background: color-mix(in srgb, var(--mark) 6%, transparent) }
.meter i { display: inline-block; min-width: 2px; height: 7px; border-radius: 2px; background: var(--mark, var(--green)); opacity: .7 }

#route, #journey { display: grid; gap: 16px }
#route:empty { display: none }
#route h2, #journey h2 { font: 600 20px/1.4 var(--mono); overflow-wrap: anywhere }
.fact { display: grid; grid-template-columns: 132px 1fr; align-items: baseline; gap: 8px }
.facts { display: grid; gap: 8px }
.chain { display: flex; flex-wrap: wrap; gap: 6px 0 }
.chain code { display: inline-block; padding: 2px 8px; font-size: 12px; border: 1px solid var(--line); border-radius: 6px; background: var(--card) }
.chain li:not(:last-child)::after { content: '→'; margin: 0 7px; color: var(--soft) }
.handler > .line { padding: 10px 14px }
.handler > p { padding: 0 14px 10px; white-space: pre-line }
.try { margin-left: auto; padding: 1px 10px; font-size: 12px; border: 1px solid var(--line); border-radius: 6px; background: var(--sunk) }
.schemas { display: flex; flex-wrap: wrap; gap: 1px; padding-top: 1px; overflow: hidden; border-radius: 0 0 9px 9px; background: var(--line) }
.schemas > div { flex: 1 1 auto; padding: 10px 14px 12px; background: var(--sunk) }
.schemas h3 span { margin-left: 8px; font-weight: 400; letter-spacing: 0; text-transform: none }
.schemas pre { margin-top: 4px; font-size: 12.5px }
.hint { padding: 48px 0; text-align: center; color: var(--soft) }

.graph { overflow: auto; padding: 24px; background: radial-gradient(var(--line) 1px, transparent 1px) 0 0 / 18px 18px var(--card) }
.canvas { position: relative; margin: auto }
.canvas svg { position: absolute; width: 100%; height: 100%; overflow: visible; fill: none; stroke: var(--soft); stroke-width: 1.4 }
.service { position: absolute; padding: 9px 12px; background: var(--card) }
.service .line { flex-wrap: nowrap; justify-content: space-between }
.service strong, .service code { display: block; white-space: nowrap; overflow: hidden; text-overflow: ellipsis }
.service code { font-size: 12px }
.service.failed { border-color: var(--red) }
table { width: 100%; border-collapse: collapse }
th, td { padding: 9px 14px; text-align: left; vertical-align: baseline }
thead th { font-size: 12px; color: var(--soft) }
tbody tr { border-top: 1px solid var(--line) }

@media (max-width: 760px) {
  body { height: auto }
  header { padding: 0 12px } nav { margin: 0 } nav button { padding: 0 8px }
  .entry { grid-template-columns: 56px 1fr 36px 60px } .entry > :last-child, .meter, header h1 { display: none } #live { font-size: 0 }
  .steps li { grid-template-columns: 1fr 62px } .steps li > .soft { grid-column: 1 / -1; margin-bottom: -8px }
  #requests, #routes, #extras div, .fact { grid-template-columns: 1fr }
  aside { max-height: 40vh; border-right: 0; border-bottom: 1px solid var(--line) }
  .pane { padding: 12px }
}
`
