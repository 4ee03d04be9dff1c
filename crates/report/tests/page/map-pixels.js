function mapPixels(colour) {
  const map = document.getElementById("map");
  // Reads a copy, as Chromium warns when one canvas is read twice.
  const copy = new OffscreenCanvas(map.width, map.height).getContext("2d", { willReadFrequently: true });
  const pixels = (width, height) => new Uint32Array(copy.getImageData(0, 0, width, height).data.buffer);
  copy.drawImage(map, 0, 0);
  const drawn = pixels(map.width, map.height);
  copy.fillStyle = getComputedStyle(map).getPropertyValue(colour);
  copy.fillRect(0, 0, 1, 1);
  const [wanted] = pixels(1, 1);
  return drawn.filter((pixel) => pixel === wanted).length;
}
