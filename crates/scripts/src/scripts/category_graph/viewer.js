// Dragging pans the picture, and the wheel zooms it about the pointer.
const picture = /** @type {SVGSVGElement} */ (document.querySelector("svg"));
const view = picture.viewBox.baseVal;

/**
 * @param {MouseEvent} event
 * @returns {DOMPoint} Where in the picture the pointer is.
 */
function pointed(event) {
  const point = picture.createSVGPoint();
  point.x = event.clientX;
  point.y = event.clientY;
  return point.matrixTransform(picture.getScreenCTM()?.inverse());
}

picture.addEventListener("wheel", (event) => {
  event.preventDefault();
  const { x, y } = pointed(event);
  const factor = event.deltaY > 0 ? 1.25 : 0.8;
  view.x = x + (view.x - x) * factor;
  view.y = y + (view.y - y) * factor;
  view.width *= factor;
  view.height *= factor;
});

/** @type {DOMPoint | undefined} */
let held;
picture.addEventListener("pointerdown", (event) => {
  held = pointed(event);
});
picture.addEventListener("pointermove", (event) => {
  if (held && event.buttons) {
    const { x, y } = pointed(event);
    view.x += held.x - x;
    view.y += held.y - y;
  }
});
