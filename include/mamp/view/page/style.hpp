// The viewer's style sheet.
#pragma once

#include <string_view>

namespace mamp::detail {

inline constexpr std::string_view page_style = R"css(
:root {
  --ink: #172033; --quiet: #5b6880; --rule: #dde3ec; --wash: #eef1f6;
  --accent: #2563eb; --fault: #c81e1e;
}
* { box-sizing: border-box; margin: 0; }
[hidden] { display: none !important; }
:focus-visible { outline: 2px solid var(--accent); outline-offset: -2px; }
body {
  display: grid; height: 100vh; overflow: hidden;
  grid-template: "head head" auto "map side" minmax(0, 1fr) "foot foot" auto / minmax(0, 1fr) 280px;
  font: 13px/1.45 system-ui, "Segoe UI", Helvetica, Arial, sans-serif;
  font-variant-numeric: tabular-nums; color: var(--ink); background: #fff;
  accent-color: var(--accent);
}
dt { color: var(--quiet); }
button, select {
  font: inherit; color: inherit; background: #fff; cursor: pointer;
  border: 1px solid var(--rule); border-radius: 6px;
}
button:hover { background: var(--wash); }
h1, h2, .name { overflow: hidden; text-overflow: ellipsis; white-space: pre; }

header {
  grid-area: head; display: flex; flex-wrap: wrap; align-items: center; gap: 4px 12px;
  padding: 8px 18px; border-bottom: 1px solid var(--rule);
}
h1 { font-size: 17px; font-weight: 600; max-width: 40%; }
#status { padding: 2px 10px; border-radius: 99px; color: var(--fault); background: #fde8e8; }
#status[data-status="solved"] { color: #046c4e; background: #d9f7e8; }
#status[data-status="feasible"] { color: #8a4b08; background: #fdf0cf; }
#status[data-status=""] { color: var(--quiet); background: var(--wash); }
#totals { display: flex; flex-wrap: wrap; gap: 0 28px; margin-left: auto; }
#totals dt { font-size: 11px; }
#totals dd { font-size: 14px; font-weight: 600; }

main { grid-area: map; position: relative; overflow: hidden; background: var(--wash); }
#stage, canvas { position: absolute; inset: 0; }
#stage { cursor: grab; touch-action: none; user-select: none; }
#stage:focus-visible::after {
  content: ""; position: absolute; inset: 0; border: 2px solid var(--accent);
}
#stage.over-robot { cursor: pointer; }
#ground { transform-origin: 0 0; will-change: transform; }
#zoom { position: absolute; top: 12px; right: 12px; display: grid; gap: 4px; }
#zoom button { display: grid; place-items: center; width: 30px; height: 30px; padding: 0; }
#zoom svg { width: 13px; fill: none; stroke: currentColor; stroke-width: 1.5; }
#ruler {
  position: absolute; left: 18px; bottom: 6px; display: flex; gap: 16px;
  font-size: 11px; color: var(--quiet); pointer-events: none;
}
#ruler-bar { text-align: center; white-space: nowrap; border-bottom: 2px solid var(--quiet); }

aside {
  grid-area: side; display: flex; flex-direction: column; overflow-y: auto;
  border-left: 1px solid var(--rule);
}
aside > :not(#robots) { padding: 10px 14px; border: 0; border-top: 1px solid var(--rule); }
aside dl > div { display: grid; grid-template-columns: 5.5em 1fr; overflow-wrap: anywhere; }
#robots { flex: 1 1 0; min-height: 84px; padding: 6px; overflow-y: auto; contain: strict; }
#robots > div {
  display: flex; align-items: center; gap: 8px; height: 27px; padding: 0 8px;
  border-radius: 6px; cursor: pointer; content-visibility: auto;
}
#robots > div::before {
  content: ""; flex: none; width: 10px; height: 10px; border-radius: 50%; background: var(--colour);
}
#robots > div:hover { background: var(--wash); }
#robots > [aria-selected="true"] { background: #dfe9fd; }
.note { flex: none; margin-left: auto; color: var(--quiet); }
.faulty .note, #picked-faults { color: var(--fault); white-space: pre-line; }
h2 { margin-bottom: 6px; padding-left: 8px; font-size: 15px; border-left: 4px solid var(--colour); }
#speeds { margin: 6px 0; font-size: 11px; color: var(--quiet); }
#speeds svg { display: block; width: 100%; height: 48px; overflow: visible; cursor: pointer; }
#speeds path { vector-effect: non-scaling-stroke; stroke: var(--ink); }
#speeds #speeds-curve { stroke: var(--colour); fill: var(--colour); fill-opacity: 0.15; }
#picked-waits { display: flex; flex-wrap: wrap; gap: 4px; max-height: 84px; overflow-y: auto; }
#picked-waits button { margin-top: 2px; padding: 1px 6px; font-size: 11px; }
#picked-stops { max-height: 105px; overflow-y: auto; }
#picked-stops:not(:empty) { margin-top: 6px; }
#picked-stops button {
  display: flex; gap: 8px; width: 100%; padding: 2px 6px; border: 0; font-size: 11px;
}
#picked-stops [aria-current="true"] { background: #dfe9fd; }
fieldset { display: flex; flex-wrap: wrap; justify-content: space-between; font-size: 12px; }
label { display: flex; align-items: center; gap: 4px; cursor: pointer; }
details { font-size: 12px; }
summary { color: var(--quiet); cursor: pointer; }

footer {
  grid-area: foot; display: flex; align-items: center; gap: 14px;
  padding: 10px 18px; border-top: 1px solid var(--rule);
}
#play {
  display: grid; place-items: center; flex: none; width: 36px; height: 36px; padding: 0;
  border: 0; border-radius: 50%; background: var(--accent); outline-offset: 2px;
}
#play svg { width: 16px; fill: #fff; }
#time { flex: 1; min-width: 0; cursor: pointer; outline-offset: 2px; }
#clock { text-align: right; white-space: nowrap; }
#speed { padding: 4px 6px; }

@media (max-width: 720px) {
  body {
    grid-template: "head" auto "map" minmax(0, 2fr) "foot" auto "side" minmax(0, 1fr) / 100%;
  }
  #totals { gap: 0 14px; margin-left: 0; }
}
)css";

}  // namespace mamp::detail
