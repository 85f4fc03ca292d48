import { faceCount, type Mesh, vertexCount } from "../../mesh/mesh.js";
import { checkbox, html } from "./dom.js";
import type { Subject } from "./subject.js";
import { WindArrows } from "./wind.js";

/** What can be switched on, with the key that does it. */
export const LAYERS = {
  edges: ["Edges", "e"],
  nodes: ["Nodes", "n"],
  dual: ["Dual cells", "d"],
  boundaries: ["Boundaries", "b"],
  coasts: ["Coastlines", "c"],
  graticule: ["Graticule", "g"],
  wind: ["Wind", "a"],
} as const;
type SwitchName = keyof typeof LAYERS;

/** A checkbox for each layer of the picture. */
export class Switches {
  readonly element: HTMLElement;
  private readonly switches: Record<SwitchName, ReturnType<typeof checkbox>>;

  constructor(changed: () => void) {
    this.switches = Object.fromEntries(
      Object.entries(LAYERS).map(([layer, [label]]) => [layer, checkbox(label, changed)]),
    ) as typeof this.switches;
    this.element = html("div", { class: "layers" }, ...Object.values(this.switches).map(({ element }) => element));
  }

  /** Shows those that suit a subject. The first subject also sets them. */
  offer(subject: Subject, before?: Subject): void {
    const { mesh, run, hasFaces, fieldNames } = subject;
    const onSphere = mesh.surface === "sphere";
    const isOpen = !onSphere || mesh.boundaries.length > 0 || mayBeOpen(mesh);
    const offered = {
      edges: hasFaces,
      nodes: true,
      dual: true,
      boundaries: hasFaces && isOpen,
      coasts: onSphere,
      graticule: onSphere,
      wind: WindArrows.blowsOn(subject),
    };
    const wanted = {
      edges: true,
      nodes: !hasFaces || (!!mesh.nodes && fieldNames.length === 0),
      dual: false,
      boundaries: true,
      coasts: !isOpen || !hasFaces,
      graticule: false,
      wind: !!run,
    };
    for (const [layer, { element, box }] of Object.entries(this.switches)) {
      element.hidden = box.disabled = !offered[layer as SwitchName];
      if (!before) box.checked = wanted[layer as SwitchName];
    }
    if (before && !before.mesh.nodes !== !mesh.nodes) this.switches.nodes.box.checked = wanted.nodes;
  }

  isOn(layer: SwitchName): boolean {
    const { box } = this.switches[layer];
    return box.checked && !box.disabled;
  }

  turnOff(layer: SwitchName): void {
    this.switches[layer].box.checked = false;
  }

  /** What each layer's key does. */
  shortcuts(): Record<string, () => void> {
    return Object.fromEntries(
      Object.entries(LAYERS).map(([layer, [, key]]) => [key, () => this.switches[layer as SwitchName].box.click()]),
    );
  }
}

/** A closed sphere has V − E + F = 2 with two sides to each edge. This test needs no search for the edges. */
function mayBeOpen(mesh: Mesh): boolean {
  return vertexCount(mesh) - mesh.faceVertices.length / 2 + faceCount(mesh) !== 2;
}
