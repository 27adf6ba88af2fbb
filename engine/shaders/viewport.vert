// Four vertices that cover the viewport, or those of a list, which run from -1 to 1 across it.
uniform bool is_listed;
layout(location = 0) in vec2 corner;

void main() { gl_Position = vec4(is_listed ? corner : vec2(2 * (gl_VertexID & 1) - 1, (gl_VertexID & 2) - 1), 0, 1); }
