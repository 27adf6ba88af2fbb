// Movie::light_at() in stimuli/movie.cpp is the plain twin of this shader. It is compiled with any of:
//   STEADY_IMAGE  the steady light is not the same everywhere;
//   OSCILLATIONS  how many patterns drift or flicker;
//   SPRITES       there are sprites.
// A software renderer pays for each uniform at each pixel, so the envelope has been multiplied into the others.
uniform vec3 base;  // The share of the light that is the same everywhere.
uniform sampler2D image;
uniform float envelope;
#ifdef OSCILLATIONS
uniform sampler2DArray patterns;  // A layer for each oscillation: its cosine and its sine.
uniform vec2 weights[OSCILLATIONS];
uniform vec3 directions[OSCILLATIONS];
#endif
uniform sampler2D cover;
uniform vec3 sprite_direction;

void main() {
  ivec2 pixel = ivec2(place());
  vec3 light = base;
#ifdef STEADY_IMAGE
  light += envelope * texelFetch(image, pixel, 0).rgb;
#endif
#ifdef OSCILLATIONS
  for (int i = 0; i < OSCILLATIONS; ++i)
    light += dot(texelFetch(patterns, ivec3(pixel, i), 0).rg, weights[i]) * directions[i];
#endif
#ifdef SPRITES
  light += texelFetch(cover, pixel, 0).r * sprite_direction;
#endif
  colour = encode(light);
}
