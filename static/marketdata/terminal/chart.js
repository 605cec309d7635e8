// The candle chart with its volume. Floats appear here only as positions on the screen.

import { showDay } from "../clock.js";
import { placesOf, showQuantity } from "../figures.js";
import { Candles } from "./candles.js";
import { byId, fill, oncePerFrame, slot } from "./drawing.js";

const { CandlestickSeries, CrosshairMode, HistogramSeries, LineStyle, createChart } =
  LightweightCharts;
const REMEMBERED = "rynek.chart-interval";

export function startChart(market) {
  const root = byId("chart");
  const style = getComputedStyle(root);
  const colour = (name) => style.getPropertyValue(`--ry-${name}`).trim();
  const [up, down] = [colour("buy"), colour("sell")];
  const chart = createChart(slot(root, "canvas"), optionsFor(colour, style.fontFamily));
  const volumes = chart.addSeries(HistogramSeries, {
    priceScaleId: "volume",
    priceFormat: { type: "volume" },
    lastValueVisible: false,
    priceLineVisible: false,
  });
  const prices = chart.addSeries(CandlestickSeries, {
    upColor: up,
    wickUpColor: up,
    downColor: down,
    wickDownColor: down,
    borderVisible: false,
  });
  volumes.priceScale().applyOptions({ scaleMargins: { top: 0.84, bottom: 0 } });
  prices.priceScale().applyOptions({ scaleMargins: { top: 0.08, bottom: 0.22 } });

  const candles = new Candles(market, localStorage.getItem(REMEMBERED) === "1m" ? "1m" : "1d");
  const volumeOf = ({ time, volume, open, close }) => ({
    time,
    value: volume,
    color: `${close < open ? down : up}55`,
  });
  let pointedAt;
  let levels = { key: "", lines: [] };

  const drawLegend = oncePerFrame(() => {
    const bar = candles.bars.find(({ time }) => time === pointedAt) ?? candles.bars.at(-1);
    slot(root, "legend").hidden = !bar;
    slot(root, "empty").hidden = Boolean(bar) || !candles.isLoaded;
    if (!bar) return;
    for (const name of ["open", "high", "low", "close"]) {
      fill(root, { [name]: market.showPrice(bar[name]) });
    }
    fill(root, { day: showDay(bar.start), volume: showQuantity(bar.volume) });
  });

  function drawLevels() {
    const { tick = "0.01", reference, top, static: fixed, dynamic } = market.quote ?? {};
    const wanted = [
      [reference, gettext("Ref."), "muted"],
      [top, gettext("TOP"), "warn"],
      ...(fixed ?? []).map((price) => [price, gettext("Static"), "muted"]),
      ...(dynamic ?? []).map((price) => [price, gettext("Dynamic"), "muted"]),
    ].filter(([price]) => price);
    const key = JSON.stringify([tick, wanted]);
    if (key === levels.key) return;
    const precision = placesOf(tick);
    prices.applyOptions({ priceFormat: { precision, minMove: 1 / 10 ** precision } });
    for (const line of levels.lines) prices.removePriceLine(line);
    const lines = wanted.map(([price, title, tone]) =>
      prices.createPriceLine({
        price: Number(price),
        title,
        color: `${colour(tone)}99`,
        axisLabelColor: colour("line"),
        axisLabelTextColor: colour(tone),
        lineStyle: LineStyle.SparseDotted,
      }),
    );
    levels = { key, lines };
  }

  candles.on("reset", () => {
    chart.timeScale().applyOptions({ timeVisible: candles.interval === "1m" });
    prices.setData(candles.bars.map((bar) => ({ ...bar })));
    volumes.setData(candles.bars.map(volumeOf));
    if (!candles.isLoaded) {
      prices.priceScale().applyOptions({ autoScale: true });
      chart.timeScale().resetTimeScale();
    }
    drawLegend();
  });
  candles.on("bar", (bar) => {
    prices.update({ ...bar });
    volumes.update(volumeOf(bar));
    drawLegend();
  });
  chart.subscribeCrosshairMove(({ time }) => {
    pointedAt = time;
    drawLegend();
  });
  market.on("select quote", oncePerFrame(drawLevels));
  root.querySelector(`[value="${candles.interval}"]`).checked = true;
  root.addEventListener("change", ({ target }) => {
    localStorage.setItem(REMEMBERED, target.value);
    candles.choose(target.value);
  });
}

function optionsFor(colour, fontFamily) {
  const grid = { color: colour("subtle") };
  const crosshair = { color: colour("muted"), labelBackgroundColor: colour("line-strong") };
  return {
    autoSize: true,
    layout: {
      background: { color: colour("surface") },
      textColor: colour("muted"),
      fontFamily,
      fontSize: 11,
      // The logo needs an inline style, which the policy forbids. The status bar has the credit.
      attributionLogo: false,
    },
    localization: { locale: document.documentElement.lang, dateFormat: "dd MMM yyyy" },
    grid: { vertLines: grid, horzLines: grid },
    crosshair: { mode: CrosshairMode.Normal, vertLine: crosshair, horzLine: crosshair },
    rightPriceScale: { borderColor: colour("line") },
    timeScale: { borderColor: colour("line"), barSpacing: 9, rightOffset: 7 },
    handleScroll: { vertTouchDrag: false },
  };
}
