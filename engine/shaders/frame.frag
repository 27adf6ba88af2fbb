// light_of() in stimuli/media/media.cpp is the plain twin of this shader. It is compiled with one of:
//   PASSTHROUGH  the signal is the code;
//   DIRECT       each gun has its own channel, and signal_table goes straight from signal to code;
//   CONVERTED    signal_table gives light, which a matrix takes to the display's primaries.
// SUBSAMPLED says that the second and third planes are smaller than the first.
uniform sampler2D image;   // The first plane.
uniform sampler2D chroma;  // The second, and with SUBSAMPLED the third too.
uniform sampler2D last_plane;
uniform samplerBuffer signal_table;
uniform vec2 chroma_scale;  // From place() to the chroma's texture coordinates.
uniform vec2 chroma_offset;
uniform vec3 zero_samples;
uniform mat3 rgb_from_samples;
uniform mat3 guns_from_rgb;

void main() {
  ivec2 pixel = ivec2(place());
#ifdef SUBSAMPLED
  vec2 others = texture(chroma, place() * chroma_scale + chroma_offset).rg;
#else
  vec2 others = vec2(texelFetch(chroma, pixel, 0).r, texelFetch(last_plane, pixel, 0).r);
#endif
  vec3 samples = vec3(texelFetch(image, pixel, 0).r, others);
  vec3 signal = clamp(rgb_from_samples * (samples - zero_samples), 0.0, 1.0);
#if defined(PASSTHROUGH)
  colour = vec4(floor(signal * full_code + 0.5) / full_code, 1);
#elif defined(DIRECT)
  colour = dithered(look_up(signal_table, signal));
#else
  colour = encode(guns_from_rgb * look_up(signal_table, signal));
#endif
}
