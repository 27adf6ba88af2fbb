// Movie::light_at() in stimuli/movie.cpp is the plain twin of this shader. It is compiled with:
//   STEADY_WORDS  3, or 0 where the steady light is the same everywhere;
//   OSCILLATIONS  how many patterns drift or flicker;
//   SPRITES       1 if there are sprites.
// A software renderer pays for each uniform at each pixel, so the envelope has been multiplied into the others.
uniform vec3 base;  // The share of the light that is the same everywhere.
uniform usampler2DArray words;  // See PackedPatch.
uniform float envelope;
#if OSCILLATIONS > 0
uniform vec2 weights[OSCILLATIONS];
uniform vec3 directions[OSCILLATIONS];
#endif
uniform sampler2D cover;
uniform vec3 sprite_direction;

uvec4 layer(int number) { return texelFetch(words, ivec3(place(), number), 0); }

void main() {
  vec3 light = base;
#if STEADY_WORDS > 0
  light += envelope * uintBitsToFloat(layer(0).rgb);
#endif
#if OSCILLATIONS > 0
  for (int i = 0; i < OSCILLATIONS; ++i) {
    int word = int(layer((STEADY_WORDS + i) / 4)[(STEADY_WORDS + i) % 4]);
    light += dot(vec2(word >> 16, (word << 16) >> 16), weights[i]) * directions[i];
  }
#endif
#if SPRITES
  light += texelFetch(cover, ivec2(place()), 0).r * sprite_direction;
#endif
  colour = encode(light);
}
