uniform vec3 drive;
uniform vec2 size;
uniform float corner;
uniform float outline;

void main() {
  vec2 beyond = abs(place() - size / 2.0) - size / 2.0 + corner;
  float depth = corner - length(max(beyond, 0.0)) - min(max(beyond.x, beyond.y), 0.0);
  float cover = clamp(depth + 0.5, 0.0, 1.0);
  if (outline > 0.0) cover *= clamp(outline - depth + 0.5, 0.0, 1.0);
  colour = vec4(floor(drive * full_code + 0.5) / full_code, cover);
}
