import { FONT, THEME_CSS } from './theme.js'

export const PAGE_CSS = `${THEME_CSS}
*{box-sizing:border-box}
html{-webkit-text-size-adjust:100%}
body{margin:0;background:var(--paper);color:var(--ink);font:16px/1.5 ${FONT};overflow-wrap:anywhere}
main{max-width:1140px;margin:auto;padding:24px 16px 64px}
h1{font-size:clamp(1.0625rem,2.2vw,1.5rem);line-height:1.3;font-weight:600;margin:.3em 0}
h2{font-size:1.4rem;margin:2.2em 0 .4em;padding-top:.8em;border-top:1px solid var(--rule)}
h3{font-size:1.1rem;margin:1.8em 0 .3em}
p,ul{max-width:50em;margin:.6em 0}
ul{padding-left:1.2em}
a{color:var(--link)}
nav{display:flex;flex-wrap:wrap;gap:4px 18px;margin:1em 0}
code,pre{font:.875rem/1.5 ui-monospace,Menlo,Consolas,monospace}
pre{background:var(--panel);padding:12px;border-radius:6px;white-space:pre-wrap}
summary{cursor:pointer;padding:6px 0;font-weight:600}
.muted{color:var(--muted)}
.bad{color:var(--bad)}
.small{font-size:.875rem}
.notice{background:var(--panel);border-left:4px solid var(--bad);padding:8px 12px}
.scroll{overflow-x:auto;margin:1em 0}
table{border-collapse:collapse;font-size:.875rem;font-variant-numeric:tabular-nums;overflow-wrap:normal}
th,td{padding:5px 10px;border-bottom:1px solid var(--rule);text-align:right;white-space:nowrap;vertical-align:top}
thead th{color:var(--muted);font-weight:600;white-space:pre;vertical-align:bottom}
tbody th{font-weight:500}
.text{text-align:left}
tbody .text{white-space:normal}
.long{min-width:13em;max-width:36em;overflow-wrap:anywhere}
.short{white-space:nowrap!important}
tr>:first-child{padding-left:0}
.panels{display:grid;grid-template-columns:repeat(auto-fill,minmax(min(var(--width) - 20px,100%),1fr));gap:20px 32px;margin:1em 0}
figure{margin:0;min-width:0}
figcaption{font-weight:600;font-size:.9375rem}
.plot{display:block;width:100%;height:auto;max-width:calc(1.235*var(--width))}
.wide{display:none}
@media (min-width:860px){.wide{display:block}.narrow{display:none}}
@media print{figure,tr{break-inside:avoid}nav{display:none}}
.pair{display:grid;grid-template-columns:repeat(auto-fit,minmax(min(520px,100%),1fr));gap:0 32px}
.pair>*{min-width:0}
.pair :is(th,td){padding-inline:6px;white-space:pre-line}
.opening h3{font-size:.9375rem;margin-top:1em}
.opening>figure{margin-top:1em}
.opening .scroll{margin:.3em 0}
.opening p,main>:is(p,ul){max-width:none;margin:.35em 0}
@media (max-width:600px){
main>:is(p,ul){font-size:.875rem}
main>.small{font-size:.75rem}
table{font-size:.75rem}
th,td{padding-inline:5px}
.long{min-width:9em}
.pair :is(th,td){padding:5px 3px;font-size:.6875rem}
.pair .swatch{display:none}
.pair .short{white-space:normal!important}
}
section li,#systems dl,#run dl{font-size:.875rem}
.aside{display:inline-block;font-weight:400;font-size:.8125rem;color:var(--muted)}
.swatch{width:12px;height:12px;margin-right:6px;flex:none;vertical-align:-1px}
.key{display:flex;flex-wrap:wrap;gap:0 14px;font-size:.8125rem;position:sticky;top:0;z-index:1;padding:6px 0;background:var(--paper)}
.key:has(>:nth-child(9)){position:static}
.key>*{display:flex;align-items:center;min-height:24px}
.key label{gap:5px;cursor:pointer}
.key input{margin:0}
.key .plot{width:30px}
dl{margin:1em 0}
dl>div{padding:8px 0;border-top:1px solid var(--rule)}
dt{font-weight:600}
dd{margin:0}
details:not(:last-child){border-bottom:1px solid var(--rule)}
@media (min-width:860px){
dl>div{display:grid;grid-template-columns:15em 1fr;gap:24px}
dt .aside{display:block}
.key:has(>:nth-child(9)){position:sticky}
.key:has(>:nth-child(21)){position:static}
}
.tiles{width:100%;border-collapse:separate;border-spacing:2px;font-size:.9375rem}
.tiles :is(th,td){border:0;padding:5px 6px;text-align:center;vertical-align:middle;border-radius:3px}
.tiles thead th{font-size:.8125rem;white-space:normal;vertical-align:bottom;line-height:1.25}
.tiles tbody th{position:sticky;left:0;background:var(--paper);text-align:left;padding-left:0;width:1%;max-width:16em;overflow:hidden;text-overflow:ellipsis}
.tiles thead th{width:var(--column)}
.tiles small{display:block;font-size:.75rem}
.tiles .blank{color:var(--muted);font-size:.75rem}
.map td{white-space:normal;line-height:1.25;font-size:.875rem}
@media (max-width:600px){
.tiles{border-spacing:1px}
.tiles,.tiles thead th,.map td,.tiles small,.tiles .blank{font-size:.6875rem}
.tiles :is(th,td){padding:5px 1px}
.tiles tbody th{white-space:normal!important;padding-right:3px;line-height:1.1}
.tiles .long-word{writing-mode:vertical-rl;rotate:180deg}
.map tbody th{min-width:8em}
}
`
