/**
 * Cells are not sent as triangles. Each pixel works out its own place on the sphere and looks up its cell, so sides
 * are exact arcs at any zoom, and poles, the antimeridian and non-convex cells need no special care.
 * Places are kept as offsets from the middle of the view, which single precision holds well however close it is.
 */
import { MAX_DEPTH } from "./cell-index.js";

export const PROJECTIONS = ["globe", "map", "plane"] as const;
/** Tables are textures whose rows hold 2 to this power entries. */
export const ROW_BITS = 12;
/** Stands for a missing value among tones, which are otherwise near [0, 1]. */
export const MISSING = -1e6;

const COMMON = `
precision highp float;
precision highp int;
precision highp sampler2D;
precision highp isampler2D;

const float PI = 3.14159265359;
const int GLOBE = ${PROJECTIONS.indexOf("globe")}, MAP = ${PROJECTIONS.indexOf("map")};
uniform int projection;
// The middle of the view is centre + residue, the first being exact in single precision.
uniform vec3 centre, residue, east, north;
uniform float latitude;
uniform vec2 halfView;
// In lengths of the view: one pixel of the page. And in pixels of the canvas: the same.
uniform float pixel, pixelRatio;
uniform sampler2D tones, ramp;
uniform vec3 paper, ink, mark;

#define AT(i) ivec2((i) & ${2 ** ROW_BITS - 1}, (i) >> ${ROW_BITS})
float toneOf(int i) { return texelFetch(tones, AT(i), 0).r; }
bool isMissing(float tone) { return tone < ${MISSING / 2}.0; }
vec3 colourOf(float tone) {
  return isMissing(tone) ? mix(paper, vec3(0.5), 0.5) : texelFetch(ramp, ivec2(clamp(tone * 256.0, 0.0, 255.0), 0), 0).rgb;
}
`;

const PLACE = `
in vec2 screen;
out vec4 colour;

// For |x| up to pi/2. The built-in sine may be wrong in the fourth digit.
float sine(float x) {
  float s = x * x;
  return x * (1.0 - s / 6.0 * (1.0 - s / 20.0 * (1.0 - s / 42.0 * (1.0 - s / 72.0 * (1.0 - s / 110.0)))));
}

// The sine, and one minus the cosine.
vec2 turn(float angle) {
  float s = sine(0.5 * angle);
  return 2.0 * s * vec2(sine(0.5 * (PI - abs(angle))), s);
}

vec3 offsetOfPixel() {
  if (projection == MAP) {
    vec2 lon = turn(screen.x), lat = turn(screen.y);
    float inward = north.z * lat.y + centre.z * lat.x, radius = north.z - inward;
    return residue + radius * lon.x * east - (inward + radius * lon.y) * vec3(east.y, -east.x, 0.0)
      + vec3(0.0, 0.0, north.z * lat.x - centre.z * lat.y);
  }
  float s = projection == GLOBE ? dot(screen, screen) : 0.0;
  return residue + screen.x * east + screen.y * north - s / (1.0 + sqrt(max(0.0, 1.0 - s))) * centre;
}

// Pixels from the rim of the globe or map, positive inside.
float insideRim() {
  if (projection == GLOBE) return (1.0 - length(screen)) / pixel;
  return projection == MAP ? min(PI - abs(screen.x), 0.5 * PI - abs(screen.y + latitude)) / pixel : 1e6;
}

float cover(float pixels) { return clamp(pixels * pixelRatio + 0.5, 0.0, 1.0); }
vec3 shaded(vec3 plain) { return projection == GLOBE ? plain * (1.0 - 0.1 * pow(dot(screen, screen), 2.0)) : plain; }
`;

export const SCREEN_VERTEX = `${COMMON}
in vec3 position;
out vec2 screen;
void main() {
  // The offset keeps a row of pixels from lying exactly on the equator, where rounding could leave it in no cell.
  screen = position.xy * halfView + pixel * vec2(0.0013, 0.0021);
  gl_Position = vec4(position, 1.0);
}`;

/** The bare sphere, which shows where a mesh leaves off. */
export const BACKDROP_FRAGMENT = `${COMMON}${PLACE}
uniform vec3 bare;
void main() {
  float inside = insideRim();
  colour = vec4(mix(mix(bare, ink, 0.45), shaded(bare), cover(inside)), cover(inside + 1.0));
}`;

export const FILLS = ["none", "plain", "face", "vertex"] as const;

export const CELLS_FRAGMENT = `${COMMON}${PLACE}
uniform isampler2D table, offsets, corners;
uniform sampler2D points;
const int NONE = ${FILLS.indexOf("none")}, FACE = ${FILLS.indexOf("face")}, VERTEX = ${FILLS.indexOf("vertex")};
uniform int fill, chosen;
uniform vec4 stroke;

vec3 offset, here, first, second;

int read(isampler2D from, int i) { return texelFetch(from, AT(i), 0).r; }
float wedge(vec2 a, vec2 b) { return a.x * b.y - a.y * b.x; }

// A vertex seen from straight above the pixel, and its height. A side passes left or right of the pixel as its arc does.
vec3 seen(int vertex) {
  vec3 apart = (texelFetch(points, AT(vertex), 0).xyz - centre) - offset;
  return vec3(dot(apart, first), dot(apart, second), 1.0 + dot(apart, here));
}

int listOfPixel() {
  vec3 p = centre + offset, size = abs(p);
  int panel = 0;
  if (projection > MAP) p = vec3(1.0, p.xy);
  else if (size.z >= size.x && size.z >= size.y) { p = p.zxy; panel = 4; }
  else if (size.y >= size.x) { p = p.yzx; panel = 2; }
  vec2 uv = 0.5 + 0.5 * p.yz / abs(p.x);
  if (projection > MAP && uv != clamp(uv, 0.0, 1.0)) return 0;
  int entry = read(table, panel + (p.x < 0.0 ? 1 : 0));
  for (int depth = 0; depth < ${MAX_DEPTH} && entry < 0; depth++) {
    int k = read(table, -entry);
    ivec2 bin = clamp(ivec2(uv * float(k)), 0, k - 1);
    uv = uv * float(k) - vec2(bin);
    entry = read(table, 1 - entry + bin.y * k + bin.x);
  }
  return entry;
}

bool holds(int from, int to) {
  bool inside = false;
  vec2 start = seen(read(corners, from)).xy, a = start;
  for (int side = from + 1; side <= to; side++) {
    vec2 b = start;
    if (side < to) b = seen(read(corners, side)).xy;
    if ((a.y > 0.0) != (b.y > 0.0) && (wedge(a, b) > 0.0) == (b.y > 0.0)) inside = !inside;
    a = b;
  }
  return inside;
}

void main() {
  offset = offsetOfPixel();
  vec3 byX = dFdx(offset) * pixelRatio, byY = dFdy(offset) * pixelRatio;
  vec3 up = projection > MAP ? vec3(0.0, 0.0, 1.0) : centre + offset;
  here = projection > MAP ? vec3(0.0) : up;
  first = normalize(cross(abs(up.z) < 0.7 ? vec3(0.0, 0.0, 1.0) : vec3(0.0, 1.0, 0.0), up));
  second = cross(up, first);
  vec2 alongX = vec2(dot(byX, first), dot(byX, second)), alongY = vec2(dot(byY, first), dot(byY, second));

  float opacity = cover(insideRim());
  int face = -1, from = 0, to = 0;
  for (int at = opacity > 0.0 ? listOfPixel() : 0; at > 0;) {
    int listed = read(table, at), candidate = listed < 0 ? ~listed : listed;
    from = read(offsets, candidate);
    to = read(offsets, candidate + 1);
    if (holds(from, to)) face = candidate;
    at = face >= 0 || listed < 0 ? 0 : at + 1;
  }
  if (face < 0) discard;

  float nearest = 1e6, area = 0.0, perimeter = 0.0, total = 0.0, weight = 0.0, lowest = 0.0;
  int vertex = read(corners, to - 1);
  vec3 a = seen(vertex);
  float toneA = fill == VERTEX ? toneOf(vertex) : 0.0;
  for (int side = from; side < to; side++) {
    vertex = read(corners, side);
    vec3 b = seen(vertex);
    vec2 along = a.z * b.xy - b.z * a.xy;
    float across = wedge(a.xy, b.xy), slope = length(vec2(wedge(along, alongX), wedge(along, alongY)));
    if (slope > 0.0 && dot(a.xy, along) <= 0.0 && dot(b.xy, along) >= 0.0) nearest = min(nearest, abs(across) / slope);
    area += across;
    perimeter += slope;
    if (fill == VERTEX) {
      // Mean value coordinates (Floater 2003): linear on a triangle, and along each side of any polygon.
      float toneB = toneOf(vertex), ra = length(a.xy) + 1e-12, rb = length(b.xy) + 1e-12, cosine = dot(a.xy, b.xy);
      float tangent = cosine >= 0.0 ? across / (ra * rb + cosine) : (ra * rb - cosine) / (across + 1e-25);
      total += tangent * (toneA / ra + toneB / rb);
      weight += tangent * (1.0 / ra + 1.0 / rb);
      lowest = min(lowest, toneB);
      toneA = toneB;
    }
    a = b;
  }

  vec3 inside = shaded(paper);
  if (fill == FACE) inside = colourOf(toneOf(face));
  if (fill == VERTEX) inside = colourOf(isMissing(lowest) ? lowest : total / weight);
  // Sides fade as a cell nears the size of a pixel, where they would only make moiré.
  float width = 2.0 * abs(area) / perimeter, sharp = smoothstep(1.5, 3.5, width * min(1.0, pixelRatio));
  float line = mix(0.5, 1.0, smoothstep(2.0, 30.0, width)) * cover(0.55 - nearest);
  float haze = fill == NONE || fill >= FACE ? 0.0 : 0.2;
  vec3 pen = stroke.rgb;
  if (fill >= FACE) pen = dot(inside, vec3(0.3, 0.59, 0.11)) < 0.36 ? vec3(0.8) : vec3(0.05);
  vec4 over = vec4(pen, stroke.a * mix(haze, line, sharp));
  if (face == chosen) over = vec4(mark, cover(2.5 - nearest));
  colour = fill == NONE ? vec4(over.rgb, over.a * opacity) : vec4(mix(inside, over.rgb, over.a), opacity);
}`;

export const DOTS_VERTEX = `${COMMON}
in vec4 position;
uniform float fullSize;
uniform bool toned;
uniform vec3 plain;
out vec3 inside;
out float size;
void main() {
  vec3 apart = (position.xyz - centre) - residue;
  vec2 screen = vec2(dot(apart, east), dot(apart, north));
  if (projection == MAP) {
    float outward = dot(position.xy, vec2(east.y, -east.x)), radius = length(position.xy);
    float lon = radius > 0.0 ? atan(screen.x, outward) : 0.0, bulge = radius - outward;
    if (outward > 0.0) bulge = screen.x * screen.x / (radius + outward);
    screen = vec2(lon, atan(screen.y - centre.z * bulge, north.z * radius + centre.z * position.z));
  }
  // Dots shrink towards the rim of the globe, where they crowd together.
  float facing = projection == GLOBE ? dot(position.xyz, centre) : 1.0;
  size = fullSize * mix(0.35, 1.0, sqrt(abs(facing)));
  inside = toned ? colourOf(toneOf(gl_VertexID)) : plain;
  gl_PointSize = size * pixelRatio + 1.0;
  gl_Position = vec4(screen / halfView, facing < 0.0 ? 2.0 : 0.0, 1.0);
}`;

export const DOTS_FRAGMENT = `${COMMON}
uniform bool outlined;
in float size;
in vec3 inside;
out vec4 colour;
void main() {
  float pixels = size * pixelRatio, depth = 0.5 * pixels - length(gl_PointCoord - 0.5) * (pixels + 1.0);
  float rim = outlined ? clamp(pixelRatio + 0.5 - depth, 0.0, 1.0) * smoothstep(3.0, 5.0, size) : 0.0;
  colour = vec4(mix(inside, vec3(0.05), 0.8 * rim), clamp(depth + 0.5, 0.0, 1.0));
}`;
