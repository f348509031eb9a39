// The viewer's HTML. It is a format string: to_html fills the names in braces.
#pragma once

#include <string_view>

namespace mamp::detail {

inline constexpr std::string_view page_markup = R"html(<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; img-src data:;
  style-src 'unsafe-inline'; script-src 'unsafe-inline'">
<link rel="icon" href="data:,">
<title>mamp</title>
<style>{style}</style>
</head>
<body>
<header>
  <h1 id="title"></h1>
  <span id="status"></span>
  <dl id="totals"></dl>
</header>

<main>
  <div id="stage" tabindex="0" role="application" aria-label="Map" aria-describedby="keys">
    <canvas id="ground"></canvas>
    <canvas id="fleet"></canvas>
  </div>
  <div id="zoom">
    <button id="zoom-in" aria-label="Zoom in" title="Zoom in (+)">+</button>
    <button id="zoom-out" aria-label="Zoom out" title="Zoom out (-)">&minus;</button>
    <button id="zoom-fit" aria-label="Fit the map" title="Fit the map (0)">
      <svg viewBox="0 0 16 16"><path d="M2 6V2h4M10 2h4v4M14 10v4h-4M6 14H2v-4"/></svg>
    </button>
  </div>
  <div id="ruler"><span id="ruler-bar"></span><span id="cursor"></span></div>
  <noscript>This page needs JavaScript.</noscript>
</main>

<aside>
  <div id="robots" role="listbox" tabindex="0" aria-label="Robots"></div>
  <section id="picked" hidden>
    <h2 id="picked-name"></h2>
    <p id="picked-faults"></p>
    <dl>
      <div><dt>Kind</dt><dd id="picked-kind"></dd></div>
      <div><dt>Now</dt><dd id="picked-state"></dd></div>
      <div><dt>Pose</dt><dd id="picked-pose"></dd></div>
      <div><dt>Speed</dt><dd id="picked-speed"></dd></div>
      <div><dt>Start</dt><dd id="picked-start"></dd></div>
      <div><dt>Goal</dt><dd id="picked-goal"></dd></div>
      <div><dt>Arrival</dt><dd id="picked-arrival"></dd></div>
      <div><dt>Waits</dt><dd id="picked-waiting"></dd></div>
    </dl>
    <figure id="speeds">
      <svg viewBox="0 0 1 1" preserveAspectRatio="none" role="img" aria-label="Speed over time">
        <path id="speeds-curve"/><path id="speeds-now"/>
      </svg>
      <figcaption id="speeds-caption"></figcaption>
    </figure>
    <div id="picked-waits"></div>
    <div id="picked-stops"></div>
  </section>
  <fieldset aria-label="Show">
    <label><input id="show-paths" type="checkbox" checked>Paths</label>
    <label title="Starts, stops and goals">
      <input id="show-ends" type="checkbox" checked>Places
    </label>
    <label><input id="show-names" type="checkbox">Names</label>
    <label><input id="show-lanes" type="checkbox" checked>Lanes</label>
  </fieldset>
  <details>
    <summary>Keys</summary>
    <dl id="keys">
      <div><dt>Space</dt><dd>play, pause</dd></div>
      <div><dt>, .</dt><dd>step back, forward</dd></div>
      <div><dt>Home End</dt><dd>first, last moment</dd></div>
      <div><dt>[ ]</dt><dd>slower, faster</dd></div>
      <div><dt>N P Esc</dt><dd>next, previous, no robot</dd></div>
      <div><dt>Arrows</dt><dd>pan</dd></div>
      <div><dt>+ &minus; 0</dt><dd>zoom in, out, fit</dd></div>
    </dl>
  </details>
</aside>

<footer>
  <button id="play" aria-label="Play" title="Play or pause (Space)">
    <svg viewBox="0 0 16 16"><path id="play-icon"/></svg>
  </button>
  <input id="time" type="range" min="0" step="any" value="0" aria-label="Time" autocomplete="off">
  <span id="clock"></span>
  <select id="speed" aria-label="Speed" title="Speed ([ and ])"></select>
</footer>

<script id="scene" type="application/json">{scene}</script>
<script>{drawing}</script>
<script>{lanes}</script>
<script>{rounds}</script>
<script>{details}</script>
<script>{controls}</script>
</body>
</html>
)html";

}  // namespace mamp::detail
