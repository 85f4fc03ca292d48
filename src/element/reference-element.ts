import { checkChoice, checkInteger, InputError } from "../base/errors.js";
import { lobatto } from "../numerics/jacobi.js";
import { triangleCubature } from "./cubature.js";
import { MAX_QUAD_ORDER, quadReference, type Reference, type Shape, triangleReference } from "./reference.js";
import { type NodeFamily, triangleNodes } from "./triangle-nodes.js";

/** The element that `withNodes` gives the faces of this shape. */
export function referenceElement(shape: Shape, order: number, family?: NodeFamily): Reference {
  if (checkChoice("the shape", shape, ["triangle", "quad"]) === "triangle")
    return triangleReference(order, triangleNodes(order, family), triangleCubature(2 * order));
  if (family !== undefined) throw new InputError("a quadrilateral always has LGL nodes. Leave the family out");
  checkInteger("the order", order, 1, MAX_QUAD_ORDER);
  return quadReference(lobatto(order));
}
