// Runs in the export page, after plotly.js.

async function toSvg(json, width, height) {
  // Plotly names its clip paths at random; a fixed sequence makes equal figures equal files.
  let state = 1;
  Math.random = () => (state = (state * 48271) % 2147483647) / 2147483647;
  const { data, layout } = JSON.parse(json);
  const url = await Plotly.toImage({ data, layout }, { format: "svg", width, height });
  return decodeURIComponent(url.slice(url.indexOf(",") + 1));
}

async function toPng(svg, scale) {
  const image = new Image();
  image.src = "data:image/svg+xml," + encodeURIComponent(svg);
  await image.decode();
  const canvas = document.createElement("canvas");
  canvas.width = Math.round(image.width * scale);
  canvas.height = Math.round(image.height * scale);
  canvas.getContext("2d").drawImage(image, 0, 0, canvas.width, canvas.height);
  return canvas.toDataURL("image/png").split(",")[1];
}

function show(svg, width, height) {
  document.head.innerHTML = `<style>@page { size: ${width}px ${height}px; margin: 0 } html, body { margin: 0; height: 100%; overflow: hidden } svg { display: block }</style>`;
  document.body.innerHTML = svg;
}
