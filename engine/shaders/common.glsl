// Goes before every fragment shader. Encoder gives TABLE_CELLS, full_code, and dither_gain: 1, or 0 for plain rounding.
uniform vec2 top_left;  // Of the area being drawn, in window coordinates.
uniform uint dither_seed;
uniform samplerBuffer code_table;  // The code, with its fraction, against the square root of the light.

out vec4 colour;

// The centre of this pixel, from the area's top left corner.
vec2 place() { return vec2(gl_FragCoord.x - top_left.x, top_left.y - gl_FragCoord.y); }

// Three independent numbers, uniform in (0, 1). The mixing constants are those of Wellons's lowbias32.
vec3 dither_noise() {
  uvec2 pixel = uvec2(place());
  uint h = (pixel.x + (pixel.y << 14)) * 0x9E3779B1u + dither_seed;
  h = (h ^ (h >> 16)) * 0x7FEB352Du;
  h = (h ^ (h >> 15)) * 0x846CA68Bu;
  h ^= h >> 16;
  return (vec3(ivec3(uvec3(h, h >> 10, h >> 20) & 1023u)) + 0.5) / 1024.0;
}

// A table has a run of cells for each channel, over positions from 0 to 1. A cell holds its first value and its rise.
vec3 look_up(samplerBuffer table, vec3 position) {
  position *= float(TABLE_CELLS);
  ivec3 cell = ivec3(position);
  vec2 red = texelFetch(table, cell.r).xy;
  vec2 green = texelFetch(table, cell.g + TABLE_CELLS + 1).xy;
  vec2 blue = texelFetch(table, cell.b + 2 * (TABLE_CELLS + 1)).xy;
  return vec3(red.x, green.x, blue.x) + (position - vec3(cell)) * vec3(red.y, green.y, blue.y);
}

// A code's fraction is how far the light lies between that code and the next, and so is the chance of rounding up.
vec4 dithered(vec3 code) { return vec4(floor(code + 0.5 + dither_gain * (dither_noise() - 0.5)) / full_code, 1); }

// Inverts the channels' curves.
vec4 encode(vec3 guns) { return dithered(look_up(code_table, sqrt(clamp(guns, 0.0, 1.0)))); }
