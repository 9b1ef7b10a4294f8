import { type Axis, type Ruler, rulerOf } from "../../plot/axis.js";
import { type Box, boxFor, drawFrame } from "../../plot/frame.js";
import { boxToScale } from "../../plot/heat-map.js";
import { create, fill } from "../dom.js";

/** A figure that changes with every frame: a canvas, over axes that are redrawn only if they move. */
export class Stage {
  readonly figure: HTMLElement;
  readonly canvas = create("canvas");
  readonly context: CanvasRenderingContext2D;
  private readonly axes = create("div");
  private readonly height: number | "to scale";
  private drawn = "";
  private box: Box | undefined;

  constructor(title: string, height: number | "to scale") {
    const stage = create("div", { className: "stage" }, this.axes, this.canvas);
    this.figure = create("figure", {}, create("figcaption", {}, title), stage);
    this.height = height;
    const context = this.canvas.getContext("2d");
    if (!context) throw new Error("This browser cannot draw on a canvas.");
    this.context = context;
  }

  /** Fits the axes to the ranges and to the room available, and lays the canvas on their frame. */
  setAxes(x: Axis, y: Axis): Box {
    const width = Math.max(240, this.axes.clientWidth);
    const wanted = JSON.stringify([x, y, width]);
    if (this.box && wanted === this.drawn) return this.box;
    const [across, up] = [rulerOf(x), rulerOf(y)];
    const box = this.boxOf(across, up, width);
    fill(this.axes, drawFrame(across, up, [], box));
    const percent = (part: number, whole: number): string => `${(100 * part) / whole}%`;
    Object.assign(this.canvas.style, {
      left: percent(box.marginLeft, box.width),
      top: percent(box.marginTop, box.height),
      width: percent(box.width - box.marginLeft - box.marginRight, box.width),
      height: percent(box.height - box.marginTop - box.marginBottom, box.height),
    });
    [this.drawn, this.box] = [wanted, box];
    return box;
  }

  /** Blanks the canvas, and gives it this many pixels. */
  clear(width: number, height: number): void {
    if (this.canvas.width !== width) this.canvas.width = width;
    if (this.canvas.height !== height) this.canvas.height = height;
    this.context.clearRect(0, 0, width, height);
  }

  /** The colour that the style sheet gives the data, which differs between light and dark. */
  get colour(): string {
    return getComputedStyle(this.canvas).color;
  }

  private boxOf(x: Ruler, y: Ruler, width: number): Box {
    if (this.height === "to scale") return boxToScale(x, y);
    return { ...boxFor(y), width, height: this.height };
  }
}
