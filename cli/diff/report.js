// Each pair has a viewer. The options of its list of layers hold their pictures, except that the
// colour's are the small ones beside it.
const kDarkGain = 64;
const decode = v => v <= 0.04045 ? v / 12.92 : ((v + 0.055) / 1.055) ** 2.4;
const encode = v => v <= 0.0031308 ? 12.92 * v : 1.055 * v ** (1 / 2.4) - 0.055;

async function pixelsOf(source) {
  if (!source) return null;
  const image = new Image();
  await new Promise(resolve => { image.onload = resolve; image.src = source; });
  const canvas = Object.assign(document.createElement('canvas'), {width: image.width, height: image.height});
  const pen = canvas.getContext('2d');
  pen.drawImage(image, 0, 0);
  return pen.getImageData(0, 0, image.width, image.height);
}

// Where the picture is clipped, the darker copy has the light.
function exposed(picture, dark, stops) {
  if (stops === 0) return picture;
  const table = gain => Uint8ClampedArray.from({length: 256}, (_, code) => 255 * encode(decode(code / 255) * gain));
  const plain = table(2 ** stops), bright = table(2 ** stops * kDarkGain);
  const data = picture.data.map((code, i) => i % 4 === 3 ? code : code === 255 && dark ? bright[dark.data[i]] : plain[code]);
  return new ImageData(data, picture.width);
}

document.querySelectorAll('.viewer').forEach(viewer => {
  const section = viewer.closest('details'), find = selector => section.querySelector(selector);
  const [layer, view, exposure, zoom, wipe] = ['layer', 'view', 'exposure', 'zoom', 'wipe'].map(name => find(`[name=${name}]`));
  const canvas = find('canvas'), port = find('.port'), thumbnails = [...section.querySelectorAll('img')];
  ['expected', 'actual', 'errors'].forEach((key, i) => { layer.options[0].dataset[key] = thumbnails[i]?.src ?? ''; });
  let pictures = [], sides = [];

  const draw = () => {
    if (!sides.length) return;
    const [expected, actual] = sides, wipes = view.value === 'wipe';
    const shown = view.value === 'errors' && pictures[4] ? pictures[4] : view.value === 'expected' ? expected : actual;
    Object.assign(canvas, {width: shown.width, height: shown.height});
    const pen = canvas.getContext('2d');
    pen.putImageData(shown, 0, 0);
    if (wipes) pen.putImageData(expected, 0, 0, 0, 0, Math.round(wipe.value * shown.width / 1000), shown.height);
    find('.line').hidden = !wipes;
    find('.line').style.left = `${wipe.value / 10}%`;
  };
  const expose = () => {
    find('output').value = `${exposure.value} stops`;
    if (pictures.length) sides = [0, 1].map(side => exposed(pictures[side], pictures[side + 2], +exposure.value));
    draw();
  };
  const frame = () => {
    const [left, top, width, height] = layer.selectedOptions[0].dataset.focus.split(' ').map(Number);
    const percent = share => `${100 * share}%`;
    Object.assign(find('.box').style, {left: percent(left), top: percent(top), width: percent(width), height: percent(height)});
    find('.box').hidden = width === 0;
    port.style.aspectRatio = `${canvas.width} / ${canvas.height}`;
    find('.stage').style.width = percent(zoom.value);
    port.scrollTo((left + width / 2) * port.scrollWidth - port.clientWidth / 2,
                  (top + height / 2) * port.scrollHeight - port.clientHeight / 2);
  };
  const load = async () => {
    const sources = layer.selectedOptions[0].dataset;
    pictures = await Promise.all(['expected', 'actual', 'darkExpected', 'darkActual', 'errors'].map(key => pixelsOf(sources[key])));
    thumbnails.forEach((image, i) => { image.src = sources[['expected', 'actual', 'errors'][i]]; });
    expose();
    frame();
    viewer.dispatchEvent(new Event('drawn'));
  };

  layer.oninput = load;
  exposure.oninput = expose;
  view.oninput = wipe.oninput = draw;
  zoom.oninput = frame;
  canvas.onpointermove = event => { wipe.value = 1000 * event.offsetX / canvas.clientWidth; draw(); };
  section.ontoggle = () => { if (section.open && !pictures.length) load(); };
  if (section.open) load();
});
