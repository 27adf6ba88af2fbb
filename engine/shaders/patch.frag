uniform sampler2D image;
uniform vec3 surround;
uniform float envelope;

void main() { colour = encode(mix(surround, texelFetch(image, ivec2(place()), 0).rgb, envelope)); }
