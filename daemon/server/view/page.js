// Draws each state that the daemon sends. Clients' text only ever goes into textContent.
"use strict";

const CELL_WIDTH = 5;
const BLINK_MS = 400;
const RECONNECT_MS = 1000;
const KEYBOARD = {
  Escape: "Escape", Enter: "Enter", ArrowUp: "Up", ArrowDown: "Down", ArrowLeft: "Left", ArrowRight: "Right",
};

/**
 * @typedef {{code: number, address: number, dots: number[]}} Cell
 * @typedef {{x: number, y: number, blinks: boolean}} Cursor
 * @typedef {{width: number, height: number, rows: string[], cursor: ?Cursor, cells: Cell[][],
 *   brightness: ?number, contrast: ?number}} Glass
 * @typedef {Object<string, number>} Look sizes in hundredths of a millimetre, and colours
 * @typedef {{lines: number, line_length: number, ddram: number[], cgram: number[]}} Controller
 * @typedef {{id: string, name: ?string, priority: string, showing: boolean}} ClientScreen
 * @typedef {{id: number, name: ?string, screens: ClientScreen[]}} Client
 * @typedef {{panel: {model: string}, backend: {name: string, online: boolean, answers: ?boolean,
 *   last_error: ?string},
 *   counts: Object<string, number>, showing: {screen: string, name: ?string, reason: string},
 *   clients: Client[],
 *   truncated: boolean}} Status
 * @typedef {{glass: Glass, look: Look, keys: ?Object<string, string>, status: Status,
 *   internals: {controllers: Controller[], instructions: string[]}}} State
 */

/** @type {?State} */
let latest = null;
let blinkOn = false;
let pressing = Promise.resolve();

/** @param {string} id */
const byId = (id) => /** @type {HTMLElement} */ (document.getElementById(id));
/** @param {number} value @param {number} digits */
const hex = (value, digits) => value.toString(16).padStart(digits, "0");
const buttons = Array.from(document.querySelectorAll("button"));

/** @param {string} tag @param {Array<Node|string>} children @param {boolean} marked */
function element(tag, children, marked = false) {
  const made = document.createElement(tag);
  made.append(...children);
  made.classList.toggle("marked", marked);
  return made;
}

/** Assigning the same text again would make a screen reader repeat it.
 * @param {string} id @param {string} text */
function setText(id, text) {
  if (byId(id).textContent !== text) byId(id).textContent = text;
}

/** @param {HTMLCanvasElement} canvas @param {number[][][]} cells @param {Look} look
 * @param {number} margin @param {number} pixels */
function drawDots(canvas, cells, look, margin, pixels) {
  const across = look.dot_width + look.dot_gap;
  const down = look.dot_height + look.dot_gap;
  const cellAcross = CELL_WIDTH * across - look.dot_gap + look.cell_gap;
  const cellDown = cells[0][0].length * down - look.dot_gap + look.cell_gap;
  const width = cells[0].length * cellAcross - look.cell_gap + 2 * margin;
  const height = cells.length * cellDown - look.cell_gap + 2 * margin;
  canvas.width = pixels;
  canvas.height = Math.round(pixels * height / width);
  const pen = /** @type {CanvasRenderingContext2D} */ (canvas.getContext("2d"));
  pen.fillStyle = `#${hex(look.ground, 6)}`;
  pen.fillRect(0, 0, canvas.width, canvas.height);
  pen.scale(pixels / width, pixels / width);
  cells.forEach((row, y) => row.forEach((dots, x) => dots.forEach((bits, line) => {
    for (let column = 0; column < CELL_WIDTH; column++) {
      pen.fillStyle = `#${hex(bits >> (CELL_WIDTH - 1 - column) & 1 ? look.lit_dot : look.unlit_dot, 6)}`;
      pen.fillRect(margin + x * cellAcross + column * across, margin + y * cellDown + line * down,
        look.dot_width, look.dot_height);
    }
  })));
}

function drawGlass() {
  if (!latest) return;
  const canvas = /** @type {HTMLCanvasElement} */ (byId("glass"));
  const { cursor, cells } = latest.glass;
  const dots = cells.map((row) => row.map((cell) => cell.dots));
  if (cursor && cursor.blinks && blinkOn) {
    dots[cursor.y - 1][cursor.x - 1] = dots[0][0].map(() => 0x1f);
  }
  drawDots(canvas, dots, latest.look, 220, Math.round(canvas.clientWidth * Math.max(devicePixelRatio, 2)));
}

/** @param {Status} status */
function showClients({ clients, counts, showing, truncated }) {
  const rows = clients.flatMap((client) => {
    const name = client.name || `client ${client.id}`;
    if (!client.screens.length) return [element("tr", [name, "none", ""].map((text) => element("td", [text])))];
    return client.screens.map((screen) => element("tr",
      [name, screen.name || screen.id, screen.priority + (screen.showing ? ", showing" : "")]
        .map((text) => element("td", [text])), screen.showing));
  });
  byId("screens").replaceChildren(...rows);
  setText("reason", `Clients: ${counts.clients}. Screens: ${counts.screens}. ` +
    `“${showing.name || showing.screen}” shows because ${showing.reason}.` +
    (truncated ? " Not all are listed." : ""));
}

/** @param {Controller} controller @param {Cell[][]} rows */
function ddramLines(controller, rows) {
  const visible = new Set(rows.flat().map((cell) => cell.address));
  return Array.from({ length: controller.lines }, (_, line) => {
    const start = line * controller.ddram.length / controller.lines;
    const codes = controller.ddram.slice(start, start + controller.line_length);
    return element("div", [element("b", [`${hex(start, 2)}:`]),
      ...codes.map((code, i) => element("span", [hex(code, 2)], visible.has(start + i)))]);
  });
}

function showInside() {
  if (!latest || !byId("inside").hasAttribute("open")) return;
  const { glass, look, internals: { controllers, instructions } } = latest;
  const share = glass.height / controllers.length;
  byId("ddram").replaceChildren(...controllers.flatMap((controller, i) =>
    ddramLines(controller, glass.cells.slice(i * share, (i + 1) * share))));
  byId("cgram").replaceChildren(...controllers.flatMap(({ cgram }) => Array.from({ length: 8 }, (_, slot) => {
    const canvas = document.createElement("canvas");
    canvas.title = `Slot ${slot}`;
    drawDots(canvas, [[cgram.slice(slot * 8, slot * 8 + 8)]], look, 30, 96);
    return canvas;
  })));
  byId("instructions").replaceChildren(...instructions.map((text) => element("li", [text])).reverse());
}

/** @param {State} state */
function show(state) {
  const { glass, keys, status: { panel, backend } } = state;
  latest = state;
  document.body.classList.toggle("stale", !backend.online);
  const model = panel.model === "generic" ? "" : `${panel.model} `;
  setText("state", `${model}${glass.width}×${glass.height} on ${backend.name}` +
    (backend.answers === null ? "" : `, the panel ${backend.answers ? "answers" : "does not answer"}`) +
    (glass.brightness === null ? "" : `, brightness ${glass.brightness}%`) +
    (glass.contrast === null ? "" : `, contrast ${glass.contrast}%`) +
    (backend.online ? "" : `, offline: ${backend.last_error || "starting"}`));
  // The heartbeat would have a screen reader speak four times a second.
  setText("text", glass.rows.map((row, y) => y ? row : row.replace(/[♥♡]$/, " ")).join("\n"));
  setText("hint", keys ? "The arrow keys, Enter and Escape work too." : "Keys are off; web.keys turns them on.");
  buttons.forEach((button) => { button.disabled = !keys; });
  byId("inside").hidden = !state.internals.controllers.length;
  drawGlass();
  showClients(state.status);
  showInside();
}

/** One after the other, so that presses arrive in order.
 * @param {string} key */
function press(key) {
  const name = latest && latest.keys && (latest.keys[key] || key);
  if (name) pressing = pressing.then(() => fetch("key", { method: "POST", body: name })).then(() => {}, () => {});
}

/** @param {KeyboardEvent} event */
function onKeyDown(event) {
  const key = /** @type {Object<string, string>} */ (KEYBOARD)[event.key] || (/^\S$/.test(event.key) && event.key);
  const activatesControl = key === "Enter" && event.target !== document.body;
  if (!key || !latest || !latest.keys || activatesControl || event.ctrlKey || event.altKey || event.metaKey) return;
  event.preventDefault();
  press(key);
}

// EventSource gives up for good after some errors, so it is made anew after any.
function connect() {
  const source = new EventSource("events");
  source.onmessage = (event) => show(JSON.parse(event.data));
  source.onerror = () => {
    source.close();
    document.body.classList.add("stale");
    setText("state", "The daemon does not answer. Reconnecting…");
    setTimeout(connect, RECONNECT_MS);
  };
}

buttons.forEach((button) => button.addEventListener("click", (event) => {
  press(button.dataset.key || "");
  // After a click with the mouse, Enter should mean Enter, and not this button again.
  if (event.detail) button.blur();
}));
document.addEventListener("keydown", onKeyDown);
byId("inside").addEventListener("toggle", showInside);
window.addEventListener("resize", drawGlass);
setInterval(() => {
  blinkOn = !blinkOn;
  if (latest && latest.glass.cursor) drawGlass();
}, BLINK_MS);
connect();
