import { saveButtons } from "../../plot/figure.js";
import type { Box } from "../../plot/frame.js";
import { SERIES_COLOURS } from "../../plot/palette.js";
import { saveFigure } from "../../plot/save-buttons.js";
import { create, fill } from "../dom.js";
import { backdropKey, backdropOf, boxOf, frameSize, paint, type Scene } from "./scene.js";

/** The colours that the style sheet gives the series, which differ between light and dark. */
function pageColours(): string[] {
  const style = getComputedStyle(document.documentElement);
  return SERIES_COLOURS.map((_, i) => style.getPropertyValue(`--series-${i}`).trim());
}

/** A figure that changes with every frame: a canvas, over axes that are redrawn only if they move. */
export class Stage {
  readonly figure = create("figure");
  private readonly canvas = create("canvas");
  private readonly backdrop = create("div");
  private drawn: { key: string; box: Box } | undefined;
  private shown: { scene: Scene; time: string } | undefined;

  constructor({ title, wide }: Scene) {
    fill(this.figure, saveButtons({ data: "", thinned: false }));
    const stage = create("div", { className: "stage" }, this.backdrop, this.canvas);
    this.figure.append(create("figcaption", {}, title), stage);
    this.figure.classList.toggle("wide", wide === true);
    this.figure.addEventListener("click", (event) => this.save(event));
  }

  draw(scene: Scene, time: string): void {
    this.shown = { scene, time };
    const room = this.backdrop.clientWidth;
    const width = Math.max(240, room);
    const key = backdropKey(scene, room);
    if (key !== this.drawn?.key) {
      const box = boxOf(scene, width);
      fill(this.backdrop, backdropOf(scene, box));
      const [left, top, across, up] = [box.marginLeft, box.marginTop, ...frameSize(box)].map(
        (size) => `${(size * room) / width}px`,
      );
      Object.assign(this.canvas.style, { left, top, width: across, height: up });
      this.drawn = { key, box };
    }
    paint(this.canvas, scene, {
      box: this.drawn.box,
      scale: devicePixelRatio,
      colours: pageColours(),
    });
  }

  /** A canvas has no curves to save, so the buttons save a still of the scene in its place. */
  private save(event: Event): void {
    const index = [...this.figure.querySelectorAll("button")].findIndex(
      (each) => each === event.target,
    );
    if (index < 0 || !this.shown) return;
    event.stopPropagation();
    const { scene, time } = this.shown;
    const still = create("div");
    fill(still, scene.still(`${scene.title}, ${time}`));
    saveFigure(still, still.querySelectorAll("button")[index]);
  }
}
