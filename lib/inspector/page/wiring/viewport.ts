import { assign, button, fill, html, onKeys } from '../widgets/dom';

const STEP = 1.25;
/** A new drawing shrinks to fit, but not until it cannot be read. */
const LEAST_READABLE = 0.8;

/** A scrolling window on a drawing, with zoom and drag. */
export class Viewport {
  readonly element = html('div', { class: 'viewport', tabindex: -1 });
  readonly controls: HTMLElement;
  private drawing: SVGSVGElement | undefined;
  private scale = 1;

  constructor() {
    const zoomIn = (): void => this.zoom(this.scale * STEP);
    const zoomOut = (): void => this.zoom(this.scale / STEP);
    const fit = (): void => this.zoom(this.fittingScale());
    this.controls = html(
      'span',
      { class: 'zoom' },
      button({ 'aria-label': 'Zoom out' }, '−', zoomOut),
      button({ 'aria-label': 'Zoom in' }, '+', zoomIn),
      button({}, 'Fit', fit),
    );
    onKeys(this.element, { '+': zoomIn, '=': zoomIn, '-': zoomOut, 0: fit });
    this.element.addEventListener('pointermove', (event) => {
      if (event.buttons !== 1 || event.pointerType !== 'mouse') return;
      this.element.scrollBy(-event.movementX, -event.movementY);
    });
    this.element.addEventListener('wheel', (event) => {
      if (!event.ctrlKey) return;
      event.preventDefault();
      this.zoom(this.scale * STEP ** (-event.deltaY / 100));
    });
  }

  /** Shows a drawing, or a message in place of one. */
  show(content: SVGSVGElement | string): void {
    this.drawing = typeof content === 'string' ? undefined : content;
    fill(this.element, this.drawing ?? html('p', { class: 'dim' }, content));
    this.zoom(Math.max(this.fittingScale(), LEAST_READABLE));
  }

  private fittingScale(): number {
    if (!this.drawing) return 1;
    const { width, height } = this.drawing.viewBox.baseVal;
    return Math.min(1.2, this.element.clientWidth / width, this.element.clientHeight / height);
  }

  /** Scales the drawing around the point in the middle of the window. */
  private zoom(wanted: number): void {
    const { element, drawing } = this;
    if (!drawing) return;
    const scale = Math.min(Math.max(wanted, 0.1), 3);
    const ratio = scale / this.scale;
    const left = (element.scrollLeft + element.clientWidth / 2) * ratio - element.clientWidth / 2;
    const top = (element.scrollTop + element.clientHeight / 2) * ratio - element.clientHeight / 2;
    const { width, height } = drawing.viewBox.baseVal;
    assign(drawing, { width: Math.floor(width * scale), height: Math.floor(height * scale) });
    element.scrollTo(left, top);
    this.scale = scale;
  }
}
