// Movie::light_at() in stimuli/movie.cpp is the plain twin of this shader. It is compiled with any of:
//   UNIFORM_STEADY  the steady light is the same everywhere;
//   OSCILLATIONS    how many patterns drift or flicker;
//   SPRITES         there are sprites.
uniform sampler2D image;  // The steady light.
uniform vec3 steady;
#ifdef OSCILLATIONS
uniform sampler2DArray patterns;  // A layer for each oscillation: its cosine and its sine.
uniform vec3 weighted_directions[2 * OSCILLATIONS];
#endif
uniform sampler2D cover;
uniform vec3 sprite_direction;
uniform vec3 surround;
uniform float envelope;

void main() {
  ivec2 pixel = ivec2(place());
#ifdef UNIFORM_STEADY
  vec3 light = steady;
#else
  vec3 light = texelFetch(image, pixel, 0).rgb;
#endif
#ifdef OSCILLATIONS
  for (int i = 0; i < OSCILLATIONS; ++i) {
    vec2 pattern = texelFetch(patterns, ivec3(pixel, i), 0).rg;
    light += pattern.x * weighted_directions[2 * i] + pattern.y * weighted_directions[2 * i + 1];
  }
#endif
#ifdef SPRITES
  light += texelFetch(cover, pixel, 0).r * sprite_direction;
#endif
  colour = encode(mix(surround, light, envelope));
}
