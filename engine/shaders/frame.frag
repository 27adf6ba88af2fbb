// Compiled with one of PASSTHROUGH, SRGB and BT1886. light_of() in stimuli/media/media.cpp is its plain twin.
uniform sampler2D plane0;
uniform sampler2D plane1;
uniform sampler2D plane2;
uniform vec2 chroma_scale;  // From place() to a chroma plane's texture coordinates.
uniform vec2 chroma_offset;
uniform vec3 zero_samples;
uniform mat3 rgb_from_samples;
uniform mat3 guns_from_rgb;
uniform float black_lift;
uniform vec2 black_and_gain;

void main() {
  vec2 chroma = place() * chroma_scale + chroma_offset;
  vec3 samples = vec3(texelFetch(plane0, ivec2(place()), 0).r, textureLod(plane1, chroma, 0).r,
                      textureLod(plane2, chroma, 0).r);
  vec3 signal = clamp(rgb_from_samples * (samples - zero_samples), 0.0, 1.0);
#if defined(PASSTHROUGH)
  colour = vec4(floor(signal * full_code + 0.5) / full_code, 1);
#elif defined(SRGB)
  vec3 light = mix(pow((signal + 0.055) / 1.055, vec3(2.4)), signal / 12.92, step(signal, vec3(0.04045)));
  colour = encode(guns_from_rgb * light);
#else
  vec3 light = (pow(max(signal + black_lift, 1e-9), vec3(2.4)) - black_and_gain.x) * black_and_gain.y;
  colour = encode(guns_from_rgb * light);
#endif
}
